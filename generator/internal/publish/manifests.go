package publish

import (
	"cmp"
	"io"
	"slices"
	"strings"

	"github.com/cespare/xxhash/v2"

	"github.com/pdssite/pdssite/generator/internal/archive"
	"github.com/pdssite/pdssite/generator/internal/relations"
	"github.com/pdssite/pdssite/generator/internal/report"
	"github.com/pdssite/pdssite/generator/internal/reuse"
	"github.com/pdssite/pdssite/internal/layout"
)

// writeTransferManifests writes for each folder the fixed-width table of LIDVIDs
// and labels that goes with a delivery to the PDS.
func (p *publisher) writeTransferManifests() error {
	for _, folder := range p.archive.Folders {
		prefix := folder.Name + "/"
		listed := func(product *archive.Product) bool {
			return product.Origin == archive.Labelled && !product.Is(archive.Borrowed) && strings.HasPrefix(product.Path, prefix) && !strings.ContainsAny(product.Path, "\r\n")
		}
		idWidth, pathWidth := 0, 0
		for _, product := range p.archive.Products {
			if listed(product) {
				idWidth, pathWidth = max(idWidth, len(product.ID.String())), max(pathWidth, len(product.Path)-len(prefix))
			}
		}
		blanks := strings.Repeat(" ", max(idWidth+layout.TransferGap, pathWidth))
		_, err := p.site.Update.Stream(layout.TransferManifest(folder.Name), func(out io.Writer) (err error) {
			for _, product := range p.archive.Products {
				if err == nil && listed(product) {
					id, path := product.ID.String(), product.Path[len(prefix):]
					_, err = io.WriteString(out, id+blanks[:idWidth+layout.TransferGap-len(id)]+path+blanks[:pathWidth-len(path)]+"\r\n")
				}
			}
			return err
		})
		if err != nil {
			return err
		}
	}
	return nil
}

// writeAbsentMembers lists the secondary members that are archived elsewhere.
func (p *publisher) writeAbsentMembers() error {
	var lines []string
	for _, product := range p.archive.Products {
		for _, member := range product.Members {
			if member.Secondary && (member.Product == nil || member.Product.Origin != archive.Labelled) {
				lines = append(lines, report.Printable(member.ID.String())+"\n")
			}
		}
	}
	if len(lines) == 0 {
		return nil
	}
	slices.Sort(lines)
	return p.site.Update.Write(layout.AbsentMembers, []byte(strings.Join(slices.Compact(lines), "")))
}

// writeFileLists names the labels and files of each data set and of all within
// it, one URL to a line, as `wget -i` reads them.
func (p *publisher) writeFileLists() error {
	products := p.archive.Products
	within := map[*archive.Product][]int32{}
	for i, product := range products {
		if !product.Searchable() {
			continue
		}
		if product.IsDataSet() {
			within[product] = append(within[product], int32(i))
		}
		for _, set := range product.Ancestors() {
			within[set] = append(within[set], int32(i))
		}
	}
	for set, numbers := range within {
		if !set.Searchable() {
			continue
		}
		var digest reuse.Digest
		digest.Text(layout.FileList(set.ID))
		for _, number := range numbers {
			digest.Int(int(p.fileNames[number]))
		}
		err := p.site.Stream(digest.Sum(), layout.FileList(set.ID), func(out io.Writer) error { return p.listFiles(out, numbers) })
		if err != nil {
			return err
		}
	}
	return nil
}

func (p *publisher) listFiles(out io.Writer, numbers []int32) error {
	base := cmp.Or(p.BaseURL, "../../")
	listed := map[uint64]bool{} // versions of a product often share a file
	for _, number := range numbers {
		outline, _, err := p.archive.Outline(p.archive.Products[number])
		for _, file := range slices.Insert(outline.Files, 0, outline.LabelFile) {
			if hash := xxhash.Sum64String(file.Path); err == nil && file.Linked() && !listed[hash] {
				listed[hash] = true
				_, err = io.WriteString(out, p.hosts.URL(base, file.Path)+"\n")
			}
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (p *publisher) writeRelations() error {
	data, err := relations.Encode(p.archive)
	if err != nil {
		return err
	}
	return p.site.Update.Write(layout.Relations, data)
}
