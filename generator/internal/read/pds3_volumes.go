package read

import (
	"fmt"
	"path"
	"slices"
	"strings"

	"github.com/pdssite/pdssite/generator/internal/archive"
	"github.com/pdssite/pdssite/generator/internal/codec"
	"github.com/pdssite/pdssite/generator/internal/finding"
	"github.com/pdssite/pdssite/generator/internal/validate/integrity"
	"github.com/pdssite/pdssite/generator/internal/validate/volume"
	"github.com/pdssite/pdssite/internal/input"
	"github.com/pdssite/pdssite/internal/pds3"
)

func (s *pds3Reading) findVolumes(candidates []*input.File) {
	s.volumes = map[*input.Folder]string{}
	for _, file := range candidates {
		if strings.HasPrefix(pds3.Plain(file.Name()), "voldesc.") && file.Folder.VolumeLabel() == file {
			text, _ := file.ReadPDS3() // reading it as a label will say what is wrong
			id, _ := pds3.VolumeID(text)
			s.volumes[file.Folder] = strings.Clone(id)
		}
	}
}

// volumeOf returns the top of the volume that a folder lies in, or nil.
func (s *pds3Reading) volumeOf(folder *input.Folder) *input.Folder {
	for ; folder != nil; folder = folder.Parent {
		if _, isTop := s.volumes[folder]; isTop {
			break
		}
	}
	return folder
}

// placeOf starts a path with its VOLUME_ID, so that it is the same wherever the volume lies.
func (s *pds3Reading) placeOf(folder *input.Folder, inRoot string) string {
	if top := s.volumeOf(folder); s.volumes[top] != "" {
		return path.Join(s.volumes[top], top.PathTo(inRoot))
	}
	return inRoot
}

// settleRepeats leaves each key to one product. A catalogue file is on every volume of its data set, and
// the last has the newest. Of other products the first keeps it, as later volumes must move no page.
func (r *reading) settleRepeats(products []*archive.Product) error {
	keepers := make(map[string]*archive.Product, len(products))
	var findings []finding.Finding
	for _, product := range products {
		keeper := keepers[product.ID.LID]
		switch {
		case product.Origin != archive.Labelled:
			continue
		case keeper == nil:
		case strings.HasSuffix(product.Class, "_PDS3") && product.Class != pds3.VolumeClass:
			keeper.Origin, keeper.State = archive.Duplicate, keeper.State|archive.Repeat
		default:
			place, err := r.placeOfProduct(product)
			if err != nil {
				return err
			}
			dataSet, _ := product.ID.Native()
			if product.ID != pds3.ByPath(dataSet, place) && product.Class != "Product_Document" {
				findings = append(findings, volume.Repeated(product, keeper))
			}
			product.ID = pds3.ByPath(dataSet, place)
			if keepers[product.ID.LID] != nil {
				product.ID = pds3.ByPath(dataSet, path.Join(path.Dir(product.File.Shown()), path.Base(place)))
			}
		}
		keepers[product.ID.LID] = product
	}
	return r.storeLoose(findings, false)
}

func (r *reading) placeOfProduct(product *archive.Product) (string, error) {
	if !product.Is(archive.Indexed) {
		return r.pds3.placeOf(product.File.Folder, product.File.Path()), nil
	}
	facts, err := r.archive.Facts(product)
	if err != nil {
		return "", err
	}
	return r.pds3.placeOf(product.File.Folder, facts.Files[0].Path), nil
}

// storeLoose keeps findings that no one label's reading could make.
func (r *reading) storeLoose(findings []finding.Finding, withheld bool) error {
	for i := range findings {
		r.Severities.Settle(&findings[i], false)
	}
	findings = slices.DeleteFunc(findings, func(f finding.Finding) bool { return f.Severity == finding.Off })
	for some := range slices.Chunk(findings, 1024) {
		if err := r.archive.StoreLooseFindings(new(codec.Encoder), some, withheld); err != nil {
			return err
		}
	}
	return nil
}

// prescribed has the files that chapter 19 of the standard puts on a volume, which need no label to point to them.
var prescribed = []string{
	"aareadme.*", "errata.txt", "voldesc.*", "*/*info.txt", "catalog/*.cat", "label/*.fmt", "index/*index.tab", "index/checksum.tab",
}

// settleVolumes has the prescribed files published, and reports the others that no label describes.
func (r *reading) settleVolumes(candidates []*input.File) error {
	var findings []finding.Finding
	for _, file := range candidates {
		top := r.pds3.volumeOf(file.Folder)
		if top == nil || archive.IsPublished(file) {
			continue
		}
		within := pds3.Plain(top.PathTo(file.Path()))
		isPrescribed := slices.ContainsFunc(prescribed, func(pattern string) bool {
			matches, _ := path.Match(pattern, within)
			return matches
		})
		if isPrescribed {
			file.Mark(archive.MarkMentioned)
		} else if !strings.HasPrefix(within, "extras/") {
			findings = append(findings, finding.Finding{
				Code: integrity.FileUnlabelled, File: file.Shown(), Message: "no label describes this file",
				Fix: fmt.Sprintf("describe it in a label, or move it to %s", top.Root.Show(top.Join("EXTRAS"))),
			})
		}
	}
	return r.storeLoose(findings, true)
}
