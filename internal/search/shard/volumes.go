package shard

import (
	"strings"

	"github.com/pdssite/pdssite/internal/jsontext"
)

// Volumes says where the archived files are, in the site.json of one volume of a set.
type Volumes struct {
	Here int
	// Runs is in the order of paths.
	Runs []VolumeRun
}

// VolumeRun puts on a volume the files from one path up to the next run's.
type VolumeRun struct {
	From   string
	Volume int
}

// Other returns the volume that has the file at a path below the site's root, or 0
// if that is this volume, or no file of the set.
func (v Volumes) Other(path string) (volume int) {
	for _, run := range v.Runs {
		if run.From > path || !strings.HasPrefix(path, "archive/") {
			break
		}
		volume = run.Volume
	}
	if volume == v.Here {
		return 0
	}
	return volume
}

// AppendJSON appends the volumes as an object.
func (v Volumes) AppendJSON(json []byte) []byte {
	json = append(jsontext.AppendName(appendInt(append(json, '{'), "here", v.Here), "runs"), '[')
	for _, run := range v.Runs {
		json = appendText(append(jsontext.AppendComma(json), '{'), "from", run.From)
		json = append(appendInt(json, "volume", run.Volume), '}')
	}
	return append(json, "]}"...)
}

func decodeVolumes(reader *jsontext.Reader) (v Volumes) {
	var run VolumeRun
	var member func(name string)
	member = func(name string) {
		switch name {
		case "here":
			v.Here = reader.Int()
		case "runs":
			reader.Array(func() {
				reader.Object(member)
				v.Runs = append(v.Runs, run)
			})
		case "from":
			run.From = reader.String()
		case "volume":
			run.Volume = reader.Int()
		default:
			reader.Skip()
		}
	}
	reader.Object(member)
	return v
}
