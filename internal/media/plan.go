package media

import (
	"context"
	"crypto/md5"
	"fmt"
	"io"
	"path"
	"slices"
	"strconv"
	"strings"

	"github.com/pdssite/pdssite/internal/fault"
	"github.com/pdssite/pdssite/internal/layout"
	"github.com/pdssite/pdssite/internal/media/iso"
)

// plan says which of a site's files go on which volume.
type plan struct {
	site   *site
	format format
	count  int
	// sharedFolders counts the folders that every volume has.
	sharedFolders int
	// worst takes every file to start a run of its own.
	worst bool
}

// maxVolumes bounds the room that volumes' numbers need.
const maxVolumes = 999

// space adds up what files take on a volume.
type space struct {
	format  format
	folders map[string]bool
	used    int64
}

func (p *plan) newSpace() *space { return &space{format: p.format, folders: map[string]bool{}} }

func (s *space) add(files ...*file) int64 {
	for _, each := range files {
		// The file also has a line among the checksums, at worst all escaped.
		s.used += s.format.fileCost(each.Path, each.size) + int64(2*len(each.Path)+40)
		for dir := path.Dir(each.Path); !s.folders[dir]; dir = path.Dir(dir) {
			s.folders[dir] = true
			s.used += s.format.folderCost
		}
	}
	return s.used
}

// crowded reports more folders than a disc can number, beside some others.
func (s *space) crowded(others int) bool {
	return s.format.disc && len(s.folders)+others > iso.MaxFolders
}

func newPlan(ctx context.Context, site *site, format format, capacity int64) (*plan, error) {
	p := &plan{site: site, format: format, count: 1}
	// The list of checksums ends within a sector, and has records of its own.
	fixed := format.volumeCost + format.fileCost(layout.ChecksumsFile, 1)
	whole := p.newSpace()
	whole.add(site.files...)
	if fixed+whole.add(p.readme(1)) <= capacity && (capacity == unlimited || !whole.crowded(0)) {
		return p, nil
	}
	shared, err := p.survey(ctx)
	if err != nil {
		return nil, err
	}
	shared += fixed
	if shared >= capacity {
		return nil, fault.Input("the index and pages, which every volume holds, need %s, and the medium has %s: "+
			"give a larger --media, or build and pack each bundle or collection apart", sizeText(shared), sizeText(capacity))
	}
	if err := p.requireRoom(shared, capacity); err != nil {
		return nil, err
	}
	products, err := site.products(ctx)
	if err != nil {
		return nil, err
	}
	p.assign(products, capacity-shared)
	if p.count > maxVolumes {
		return nil, fault.Input("the site would take %d volumes, since the index and pages take %s of each: give a larger --media", p.count,
			sizeText(shared))
	}
	return p, nil
}

// survey returns the most that the files on every volume can take.
func (p *plan) survey(ctx context.Context) (shared int64, err error) {
	// Files are measured as in the worst case: all data elsewhere, and long numbers.
	worst := plan{site: p.site, format: p.format, count: maxVolumes, worst: true}
	used := p.newSpace()
	for _, each := range p.site.files {
		if each.archived() {
			each.volume = maxVolumes
		}
	}
	for _, each := range p.site.files {
		if each.archived() {
			continue
		}
		measured := *each
		if mayDiffer(each.Path) {
			page, err := worst.page(ctx, each, maxVolumes+1)
			if err != nil {
				return 0, err
			}
			each.links, measured.size = page.changed, page.mostBytes
		}
		used.add(&measured)
	}
	shared = used.add(worst.additions(maxVolumes)...)
	p.sharedFolders = len(used.folders)
	return shared, nil
}

func (p *plan) requireRoom(shared, capacity int64) error {
	var tooLarge []string
	var most int64
	for _, each := range p.site.files {
		if !each.archived() {
			continue
		}
		if needs := shared + p.newSpace().add(each); needs > capacity {
			tooLarge, most = append(tooLarge, fmt.Sprintf("%q: %s", each.Path, sizeText(each.size))), max(most, needs)
		}
	}
	if len(tooLarge) > 0 {
		return fault.Input("these files do not fit on a medium of %s beside the index and pages, which need %s: give --media %s or more:%s",
			sizeText(capacity), sizeText(shared), sizeText(most), listing(tooLarge))
	}
	return nil
}

// assign fills the volumes in the order of paths. A product's files stay
// together unless they would not fit on any one volume.
func (p *plan) assign(products map[*file][]*file, room int64) {
	for _, each := range p.site.files {
		each.volume = 0
	}
	used := p.newSpace()
	for _, each := range p.site.files {
		if !each.archived() || each.volume != 0 {
			continue
		}
		together := slices.DeleteFunc(slices.Clone(products[each]), func(f *file) bool { return f.volume != 0 })
		if len(together) == 0 || p.newSpace().add(together...) > room {
			together = []*file{each}
			for _, member := range products[each] {
				delete(products, member)
			}
		}
		if used.add(together...) > room || used.crowded(p.sharedFolders) {
			p.count++
			used = p.newSpace()
			used.add(together...)
		}
		for _, member := range together {
			member.volume = p.count
		}
	}
}

// filesOf returns a volume's files, in the order of paths.
func (p *plan) filesOf(ctx context.Context, volume int) ([]*file, error) {
	files := p.additions(volume)
	for _, each := range p.site.files {
		if each.links && p.count > 1 {
			rewritten, err := measure(each.Path, func(to io.Writer) error {
				page, err := p.page(ctx, each, volume)
				if err == nil {
					_, err = to.Write(page.out)
				}
				return err
			})
			if err != nil {
				return nil, err
			}
			files = append(files, rewritten)
		} else if each.volume == 0 || each.volume == volume {
			files = append(files, each)
		}
	}
	slices.SortFunc(files, byPath)
	list := text(layout.ChecksumsFile, func(to io.Writer) {
		var line []byte
		for _, each := range files {
			line = each.AppendLine(line[:0])
			_, _ = to.Write(line)
		}
	})
	at, _ := slices.BinarySearchFunc(files, list, byPath)
	return slices.Concat(files[:at], []*file{list}, files[at:]), nil
}

// measure makes a file whose content is generated again when it is written, and
// so takes no memory meanwhile.
func measure(path string, generate func(io.Writer) error) (*file, error) {
	hash, size := md5.New(), new(counter)
	err := generate(io.MultiWriter(hash, size))
	return &file{Checksum: layout.Checksum{Path: path, MD5: [md5.Size]byte(hash.Sum(nil))}, size: int64(*size), generate: generate}, err
}

type counter int64

func (c *counter) Write(data []byte) (int, error) {
	*c += counter(len(data))
	return len(data), nil
}

// label is the name under which a disc is mounted.
func (p *plan) label(volume int) string {
	suffix := ""
	if p.count > 1 {
		suffix = "_" + strconv.Itoa(volume)
	}
	name := p.site.about.Title
	if at := slices.IndexFunc(p.site.files, (*file).archived); at >= 0 {
		name = strings.Split(p.site.files[at].Path, "/")[1]
	}
	return iso.Plain(name, 16-len(suffix)) + suffix
}
