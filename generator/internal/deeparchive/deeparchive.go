// Package deeparchive writes what goes with a bundle to NASA's deep archive, NSSDCA: an Archive
// Information Package (AIP) of three files, and a Submission Information Package (SIP) of two.
// Their names and rows are those of NASA's pds-deep-archive.
package deeparchive

import (
	"cmp"
	"context"
	"crypto/md5"
	"encoding/hex"
	"fmt"
	"path"
	"slices"
	"strings"

	"github.com/pdssite/pdssite/generator/internal/archive"
	"github.com/pdssite/pdssite/generator/internal/changes"
	"github.com/pdssite/pdssite/generator/internal/finding"
	"github.com/pdssite/pdssite/generator/internal/output"
	"github.com/pdssite/pdssite/generator/internal/record"
	"github.com/pdssite/pdssite/generator/internal/validate/integrity"
	"github.com/pdssite/pdssite/internal/layout"
	"github.com/pdssite/pdssite/internal/search/field"
)

// Package is a bundle with its primary members.
type Package struct {
	// Gap, if set, says why no package can be written. One that lacked something would pass for whole.
	Gap string

	archive *archive.Archive
	bundle  *archive.Product
	// top is the bundle's folder below a site's archive folder, with a final slash.
	top string
	// date is the latest that its bundle and collection labels give, as 2020-06-18.
	date string
	// products are in the order of their LIDVIDs as text.
	products []*archive.Product
	files    output.PathTable[listed]
	// alsoOf has the further products of the few files that have several.
	alsoOf map[string][]int32
}

// listed is a file with the number of its first product.
type listed struct {
	sum     [md5.Size]byte
	product int32
}

// Gather finds all that belongs to a bundle.
func Gather(ctx context.Context, a *archive.Archive, bundle *archive.Product) (*Package, error) {
	p := &Package{archive: a, bundle: bundle, top: path.Dir(a.LabelPath(bundle)) + "/", alsoOf: map[string][]int32{}}
	p.addWithMembers(bundle, map[*archive.Product]bool{})
	slices.SortFunc(p.products, compareAsText)
	p.files.Reserve(2 * len(p.products))
	var dated []field.Record
	for number, product := range p.products {
		if p.Gap != "" {
			break
		}
		outline, err := a.Outline(product)
		if err != nil || ctx.Err() != nil {
			return nil, cmp.Or(err, ctx.Err())
		}
		for _, file := range filesOf(outline) {
			p.addFile(file, number)
		}
		if archive.IsAggregate(product.Class) {
			detail, err := a.Load(product)
			if err != nil {
				return nil, err
			}
			dated = append(dated, record.Attributes(detail.Root()))
			if err := p.checkWhole(product); err != nil {
				return nil, err
			}
		}
	}
	instant, _ := changes.LatestDate(dated)
	p.date, _, _ = strings.Cut(cmp.Or(instant, "1970-01-01"), "T")
	return p, nil
}

// checkWhole goes by the finding, so that an archivist who meant the members to go can switch it off.
func (p *Package) checkWhole(collection *archive.Product) error {
	findings, err := p.archive.FindingsOf(collection)
	if slices.ContainsFunc(findings, func(f finding.Finding) bool { return f.Code == integrity.ReleaseOnlyNew }) {
		p.noteGap("%s lists only what is new: build from the bundle that `pdssite merge --accumulate` writes", collection.ID)
	}
	return err
}

func compareAsText(x, y *archive.Product) int {
	if x.ID.LID == y.ID.LID || strings.HasPrefix(x.ID.LID, y.ID.LID) || strings.HasPrefix(y.ID.LID, x.ID.LID) {
		return strings.Compare(x.ID.String(), y.ID.String())
	}
	return strings.Compare(x.ID.LID, y.ID.LID)
}

// addWithMembers takes every version of a collection that a bundle lists by its LID, as NASA's tool does.
func (p *Package) addWithMembers(product *archive.Product, added map[*archive.Product]bool) {
	if added[product] {
		return
	}
	added[product], p.products = true, append(p.products, product)
	for _, member := range product.Members {
		switch {
		case member.Secondary:
		case member.Product == nil || member.Product.Origin != archive.Labelled:
			p.noteGap("its primary member %s is not in the input", member.ID())
		case member.ID().VID == "" && product == p.bundle:
			for _, version := range member.Product.Versions() {
				p.addWithMembers(version, added)
			}
		default:
			p.addWithMembers(member.Product, added)
		}
	}
}

func (p *Package) noteGap(format string, args ...any) {
	if p.Gap == "" {
		p.Gap = fmt.Sprintf(format, args...)
	}
}

// filesOf returns a product's label and files, each once, in the order of their paths.
func filesOf(outline archive.Outline) []archive.File {
	files := append(outline.Files, outline.LabelFile)
	slices.SortFunc(files, func(x, y archive.File) int { return strings.Compare(x.Path, y.Path) })
	return slices.CompactFunc(files, func(x, y archive.File) bool { return x.Path == y.Path })
}

func (p *Package) addFile(file archive.File, number int) {
	id := p.products[number].ID
	sum, err := hex.DecodeString(file.MD5)
	switch within, inside := strings.CutPrefix(file.Path, p.top); {
	case !file.Linked():
		p.noteGap("%s of %s is missing", file.Name, id)
	case err != nil || len(sum) != md5.Size:
		p.noteGap("the label of %s gives no MD5 for %s, which was not read", id, file.Name)
	case !inside:
		p.noteGap("%s of %s lies outside the bundle's folder", file.Name, id)
	case len(within) >= columnWidth || len(id.String()) > columnWidth || strings.ContainsAny(within+id.String(), "\t\r\n"):
		p.noteGap("a manifest has no room for the path or the LIDVID of %s", id)
	default:
		if _, known := p.files.Get(file.Path); known {
			p.alsoOf[file.Path] = append(p.alsoOf[file.Path], int32(number))
		} else {
			p.files.Set(file.Path, listed{[md5.Size]byte(sum), int32(number)})
		}
	}
}

// stem is the bundle's name and version, and day the date, as the packages' names have them.
func (p *Package) stem() string {
	return strings.Map(safeInName, strings.ToLower(p.bundle.ID.Name()+"_v"+p.bundle.ID.VID))
}

func (p *Package) day() string { return strings.ReplaceAll(p.date, "-", "") }

// safeInName changes nothing of a sound LID.
func safeInName(r rune) rune {
	if r >= 'a' && r <= 'z' || r >= '0' && r <= '9' || r == '-' || r == '.' {
		return r
	}
	return '_'
}

func (p *Package) pathOf(kind, extension string) string {
	name := p.stem() + "_" + kind + "_v1.0_" + p.day() + extension
	return layout.ManifestsDir + "/" + p.archive.RootOf(p.bundle).Folder.Name + "/" + name
}

// AIP returns the path in a site of that package's label.
func (p *Package) AIP() string { return p.pathOf("aip", ".xml") }

// SIP does the same for the other.
func (p *Package) SIP() string { return p.pathOf("sip", ".xml") }
