package input

import (
	"io"
	"io/fs"
	"path"
	"strings"

	"github.com/pdssite/pdssite/internal/pds3"
	"github.com/pdssite/pdssite/internal/pds3/odl"
)

// IsPDS3 looks at the start of a file for a PDS3 label, which its data may follow.
func (f *File) IsPDS3() bool {
	opened, err := f.Open()
	if err != nil {
		return pds3.IsLabelName(f.Name()) // reading it will say why
	}
	defer opened.Close()
	head := make([]byte, min(f.Size, pds3.HeadSize))
	n, _ := io.ReadFull(opened, head)
	return pds3.Is(f.Name(), head[:n])
}

// ReadPDS3 reads a PDS3 label, and next to none of the data that may follow it.
func (f *File) ReadPDS3() ([]byte, error) {
	opened, err := f.Open()
	if err != nil {
		return nil, err
	}
	defer opened.Close()
	return odl.Read(opened, f.Size)
}

// FindOnDisc is Find for a name to which a disc may have added its version.
func (f *Folder) FindOnDisc(relative string) *File {
	for _, version := range [...]string{"", ";1", ".;1"} {
		if file := f.Find(relative + version).File; file != nil {
			return file
		}
	}
	return nil
}

// VolumeLabel returns the file that makes a folder the top of a PDS3 volume, or nil.
func (f *Folder) VolumeLabel() *File {
	if file := f.FindOnDisc("voldesc.cat"); file != nil {
		return file
	}
	return f.FindOnDisc("voldesc.sfd")
}

// PathTo returns the path from the folder to another of its root's.
func (f *Folder) PathTo(target string) string {
	up := ""
	for ; f.Parent != nil && !strings.HasPrefix(target, f.Path+"/"); f = f.Parent {
		up += "../"
	}
	return up + target[len(f.Join("")):]
}

// PDS3Source lets the label in a file reach what it points to, within its volume and never outside the input.
func (f *File) PDS3Source() pds3.Source {
	return pds3.Source{
		Name: f.Name(),
		Find: func(name, folder string) (string, int64, bool) {
			if file := f.Folder.followPointer(name, folder); file != nil {
				return f.Folder.PathTo(file.Path()), file.Size, true
			}
			return "", 0, false
		},
		Open: func(path string) (io.ReadCloser, error) {
			if file := f.Folder.Find(path).File; file != nil {
				return file.Open()
			}
			return nil, fs.ErrNotExist
		},
	}
}

// followPointer looks beside the label first. Then it climbs to the volume's top, from which a
// path may start, and in which each kind of included file has its folder.
func (f *Folder) followPointer(name, folder string) *File {
	for above := f; above != nil; above = above.Parent {
		var file *File
		if above == f || strings.Contains(name, "/") && !strings.Contains(name, "..") {
			file = above.FindOnDisc(name)
		}
		if file == nil && folder != "" && above == f {
			file = f.FindOnDisc(path.Base(name))
		}
		if file == nil && folder != "" {
			file = above.FindOnDisc(folder + "/" + path.Base(name))
		}
		if file != nil || above.VolumeLabel() != nil {
			return file
		}
	}
	return nil
}
