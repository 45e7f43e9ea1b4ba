package publish

import (
	"bufio"
	"cmp"
	"context"
	"io"
	"slices"
	"strings"

	"github.com/pdssite/pdssite/generator/internal/archive"
	"github.com/pdssite/pdssite/generator/internal/output"
	"github.com/pdssite/pdssite/generator/internal/readback"
	"github.com/pdssite/pdssite/generator/internal/reuse"
	"github.com/pdssite/pdssite/internal/fault"
	"github.com/pdssite/pdssite/internal/layout"
	"github.com/pdssite/pdssite/internal/render"
)

// writeTransferManifests writes for each folder the fixed-width table of LIDVIDs
// and labels that goes with a delivery to the PDS.
func (p *publisher) writeTransferManifests(_ context.Context, files output.Files) error {
	for _, folder := range p.archive.Folders {
		rows := func(yield func(id, path string) bool) {
			for _, product := range p.archive.Products {
				if product.Origin != archive.Labelled || product.Is(archive.Borrowed) || p.archive.RootOf(product).Folder != folder {
					continue
				}
				if path := p.archive.LabelPath(product)[len(folder.Name)+1:]; !strings.ContainsAny(path, "\r\n") && !yield(product.ID.String(), path) {
					return
				}
			}
		}
		idWidth, pathWidth := 0, 0
		for id, path := range rows {
			idWidth, pathWidth = max(idWidth, len(id)), max(pathWidth, len(path))
		}
		blanks := strings.Repeat(" ", max(idWidth+layout.TransferGap, pathWidth))
		_, err := files.Stream(layout.TransferManifest(folder.Name), func(out io.Writer) (err error) {
			for id, path := range rows {
				if _, err = io.WriteString(out, id+blanks[:idWidth+layout.TransferGap-len(id)]+path+blanks[:pathWidth-len(path)]+"\r\n"); err != nil {
					break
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
func (p *publisher) writeAbsentMembers(_ context.Context, files output.Files) error {
	var lines []string
	for _, product := range p.archive.Products {
		for _, member := range product.Members {
			if member.Secondary && (member.Product == nil || member.Product.Origin != archive.Labelled) {
				lines = append(lines, fault.Printable(member.ID().String())+"\n")
			}
		}
	}
	if len(lines) == 0 {
		return nil
	}
	slices.Sort(lines)
	return files.Write(layout.AbsentMembers, []byte(strings.Join(slices.Compact(lines), "")))
}

// writeFileLists names the labels and files of each data set and of all within
// it, one URL to a line, as `wget -i` reads them, and for its latest version in a script that fetches them.
func (p *publisher) writeFileLists(context.Context, output.Files) error {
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
		var names, contents reuse.Digest
		names.Text(layout.FileList(set.ID))
		contents.Text(layout.DownloadScript(set.ID))
		for some := range slices.Chunk(numbers, 256) {
			for _, number := range some {
				names.Int(int(p.fileNames[number]))
				contents.Key(p.ownKeys[number])
			}
			// A digest holds all that it is given until it is summed.
			names.Key(names.Sum())
			contents.Key(contents.Sum())
		}
		err := p.site.Stream(names.Sum(), layout.FileList(set.ID), func(out io.Writer) error { return p.listFiles(out, numbers) })
		if key := contents.Sum(); err == nil && set.Latest() {
			err = p.site.Stream(key, layout.DownloadScript(set.ID), func(out io.Writer) error { return p.writeScript(out, numbers) })
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (p *publisher) listFiles(out io.Writer, numbers []int32) error {
	w, base := bufio.NewWriter(out), cmp.Or(p.BaseURL, "../../")
	err := p.eachFile(numbers, func(file archive.File) { render.Raw(w, p.hosts.URL(base, file.Path), "\n") })
	return cmp.Or(err, w.Flush())
}

func (p *publisher) writeScript(out io.Writer, numbers []int32) error {
	w := bufio.NewWriter(out)
	render.BeginScript(w, p.BaseURL)
	err := p.eachFile(numbers, func(file archive.File) { render.ScriptFile(w, file.MD5, file.Path, p.hosts.URL("", file.Path)) })
	render.EndScript(w)
	return cmp.Or(err, w.Flush())
}

// eachFile visits the labels and files of some products, once each.
func (p *publisher) eachFile(numbers []int32, visit func(archive.File)) error {
	var listed output.PathTable[struct{}] // versions of a product often share a file
	listed.Reserve(2 * len(numbers))
	for _, number := range numbers {
		outline, err := p.archive.Outline(p.archive.Products[number])
		if err != nil {
			return err
		}
		for _, file := range slices.Insert(outline.Files, 0, outline.LabelFile) {
			if file.Linked() && listed.Set(file.Path, struct{}{}) {
				visit(file)
			}
		}
	}
	return nil
}

func (p *publisher) writeRelations(_ context.Context, files output.Files) error {
	data, err := readback.Encode(p.archive)
	if err != nil {
		return err
	}
	return files.Write(layout.Relations, data)
}
