package input

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"path"
	"slices"
	"strings"
	"sync"

	"github.com/cespare/xxhash/v2"

	"github.com/pdssite/pdssite/internal/fault"
	"github.com/pdssite/pdssite/internal/spill"
)

// A packed delivery may unpack to freeExpansion and maxExpansion times its own size.
const (
	freeExpansion = 256 << 20
	maxExpansion  = 100
)

// packedExtension returns the end of a name that marks a packed delivery, or "".
func packedExtension(name string) string {
	for _, extension := range []string{".zip", ".tar", ".tar.gz", ".tgz"} {
		if strings.HasSuffix(strings.ToLower(name), extension) {
			return extension
		}
	}
	return ""
}

// packed is a ZIP or tar file. What is compressed is unpacked once, into a spill, since
// previews read at offsets. No entry's name is ever used on disk.
type packed struct {
	ctx   context.Context
	given string
	file  Content
	stamp uint64
	spill *spill.File
	// room is how much more it may unpack to.
	room int64
	// top is the folder that stands for the whole, with a final slash, or "".
	top     string
	members map[string]func() (*io.SectionReader, error)

	mutex   sync.Mutex
	folders tree
}

// asPacked makes the place of a packed file's content. Nothing else shares its root.
func (o *opening) asPacked(file place) place {
	return place{given: file.given, dir: file.dir + "/" + file.file, alone: true, open: func(string, bool) (_ Source, err error) {
		p := &packed{
			ctx: o.ctx, given: file.given, stamp: file.stamp, room: freeExpansion + maxExpansion*file.size,
			members: map[string]func() (*io.SectionReader, error){}, folders: tree{},
		}
		if p.file, err = file.peek(); err != nil {
			return nil, err
		}
		if p.spill, err = spill.New(""); err == nil {
			err = p.index(packedExtension(file.file), file.size)
		}
		if _, remote := p.file.(*objectReader); remote && err == nil {
			// All of it is in the spill, and it may now go on the shelf.
			err = p.file.Close()
			p.file = section{}
		}
		if err != nil {
			return nil, errors.Join(Failed{p.blame(err)}, p.Close())
		}
		p.findTop()
		return p, nil
	}}
}

func (p *packed) index(extension string, size int64) (err error) {
	if extension == ".tar.gz" || extension == ".tgz" {
		return p.indexGzip(p.file)
	}
	whole := io.NewSectionReader(p.file, 0, size)
	if _, remote := p.file.(*objectReader); remote {
		if whole, err = p.unpack(p.file, size); err != nil {
			return err
		}
	}
	if extension == ".zip" {
		return p.indexZip(whole)
	}
	return p.indexTar(whole, whole)
}

// refusal is a delivery that is not taken, whatever else it holds.
type refusal string

func (r refusal) Error() string { return string(r) }

func refuse(name, why string) error { return refusal(fault.Printable(name) + " " + why) }

func (p *packed) blame(err error) error {
	if _, refused := errors.AsType[refusal](err); refused {
		return fault.Input("%s is refused: %w", p.given, err)
	} else if fault.Status(err) != fault.StatusInput {
		return err
	}
	return fault.Input("%s is damaged, or is not what its name says (%w): fetch or pack it again", p.given, err)
}

// admit checks an entry, and returns its clean path. That is "" for a folder, which is then filed.
func (p *packed) admit(name string, mode fs.FileMode, size int64) (string, error) {
	// An entry takes memory even if it is empty.
	const overhead = 4 << 10
	clean := path.Clean(name)
	parts := strings.FieldsFunc(name, func(r rune) bool { return r == '/' || r == '\\' })
	switch {
	case isAbsolute(strings.ReplaceAll(name, `\`, "/")) || slices.Contains(parts, ".."):
		return "", refuse(name, "leads outside it: pack the bundle's folder by a relative path")
	case mode&fs.ModeSymlink != 0:
		return "", refuse(name, "is a link: pack the file itself, as tar does with --dereference --hard-dereference")
	case !mode.IsDir() && !mode.IsRegular():
		return "", refuse(name, "is a pipe, socket or device: leave it out")
	case size < 0 || size > p.room-overhead:
		return "",
			refuse(name, fmt.Sprintf("takes it past the limit, of %d MiB and %d times its packed size: unpack it yourself, and give the folder",
				freeExpansion>>20, maxExpansion))
	case p.members[clean] != nil:
		return "", refuse(name, "is in it twice: pack it afresh")
	}
	p.room -= size + overhead
	if clean == "." {
		return "", p.ctx.Err()
	} else if mode.IsDir() {
		p.folders.add(clean+"/", Entry{})
		return "", p.ctx.Err()
	}
	entry := Entry{Size: size}
	if p.stamp != 0 {
		entry.Stamp = (p.stamp ^ xxhash.Sum64String(clean)) | 1
	}
	p.folders.add(clean, entry)
	return clean, p.ctx.Err()
}

func (p *packed) unpack(content io.Reader, size int64) (*io.SectionReader, error) {
	place, into := p.spill.Reserve(size)
	for left := size; left > 0; {
		count, err := io.CopyN(into, content, min(left, 16<<20))
		left -= count
		if errors.Is(err, io.EOF) {
			return nil, io.ErrUnexpectedEOF
		} else if err = errors.Join(err, p.ctx.Err()); err != nil {
			return nil, err
		}
	}
	// Checksums are compared at the end.
	if _, err := io.CopyN(into, content, 1); !errors.Is(err, io.EOF) {
		return nil, err
	}
	return p.spill.Reader(place), nil
}

// findTop enters the one folder that most deliveries hold all else in.
func (p *packed) findTop() {
	for {
		entries := slices.DeleteFunc(slices.Clone(p.folders[strings.TrimSuffix(p.top, "/")]), func(e Entry) bool { return isLitter(e.Name) })
		if len(entries) != 1 || entries[0].Kind != Directory {
			return
		}
		p.top += entries[0].Name + "/"
	}
}

// folderName is that of the folder which unpacking would make.
func (p *packed) folderName(file string) string {
	if p.top == "" {
		return path.Base(file[:len(file)-len(packedExtension(file))])
	}
	return strings.TrimSuffix(p.top, "/")
}

func (p *packed) List(dir string, add func(Entry)) error {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	for _, entry := range p.folders.take(strings.TrimSuffix(p.top+dir, "/")) {
		add(entry)
	}
	return nil
}

func (p *packed) Open(file *File) (Content, error) {
	member, err := p.members[p.top+file.Path()]()
	if err != nil {
		return nil, file.Folder.Root.fail(p.blame(fmt.Errorf("%s: %w", fault.Printable(file.Path()), err)))
	}
	return section{io.NewSectionReader(member, 0, member.Size())}, nil
}

type section struct{ *io.SectionReader }

func (section) Close() error { return nil }

// Stamp cannot tell whether the packed file has been written over.
func (p *packed) Stamp(*File) uint64 { return 0 }

func (p *packed) Close() error { return errors.Join(p.file.Close(), p.spill.Close()) }
