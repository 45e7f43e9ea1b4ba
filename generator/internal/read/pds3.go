package read

import (
	"context"
	"crypto/md5"
	"encoding/hex"
	"errors"
	"slices"
	"strings"
	"sync"

	"github.com/pdssite/pdssite/generator/internal/archive"
	"github.com/pdssite/pdssite/generator/internal/validate"
	"github.com/pdssite/pdssite/generator/internal/validate/volume"
	"github.com/pdssite/pdssite/internal/input"
	"github.com/pdssite/pdssite/internal/pds3"
	"github.com/pdssite/pdssite/internal/pds3/odl"
)

// pds3Reading is what the workers share while they read PDS3 labels.
type pds3Reading struct {
	// volumes has the VOLUME_ID of each volume's top folder, and bundled the folders of PDS4 bundles and collections.
	volumes map[*input.Folder]string
	bundled map[*input.Folder]bool
	// migrated has the folders of other PDS4 labels. Outside a volume, the PDS3 labels there are left over.
	migrated map[*input.Folder]bool
	indexes  indexes
	// found counts the products, and passedOver says that some label lies in either kind of folder.
	found      int
	passedOver bool

	mutex    sync.Mutex
	subjects map[*archive.Product]*pds3.Subject
}

// readPDS3 comes after the PDS4 labels, as a PDS3 label that one of those describes is only its data.
// For the same reason detached labels come before attached ones, and those before an index's rows.
func (r *reading) readPDS3(ctx context.Context) (err error) {
	s := &r.pds3
	s.subjects, s.bundled = map[*archive.Product]*pds3.Subject{}, map[*input.Folder]bool{}
	s.migrated = map[*input.Folder]bool{}
	for _, product := range r.archive.Labels {
		if archive.IsAggregate(product.Class) {
			s.bundled[product.File.Folder] = true
		} else if product.Origin == archive.Labelled {
			s.migrated[product.File.Folder] = true
		}
	}
	candidates := r.pds3Candidates()
	if len(candidates) == 0 {
		return nil
	}
	s.findVolumes(candidates)
	defer func() { err = errors.Join(err, s.indexes.close()) }()
	if err := r.readIndexes(ctx, candidates); err != nil {
		return err
	}
	var products []*archive.Product
	for _, detached := range []bool{true, false} {
		files := slices.DeleteFunc(slices.Clone(candidates), func(file *input.File) bool {
			return pds3.IsLabelName(file.Name()) != detached || file.Has(archive.MarkDescribed)
		})
		some, err := r.readEach(ctx, files, (*worker).readPDS3)
		if err != nil {
			return err
		}
		products = append(products, slices.DeleteFunc(some, func(p *archive.Product) bool { return !p.Is(archive.PDS3) })...)
	}
	slices.SortStableFunc(products, func(p, q *archive.Product) int { return strings.Compare(p.File.Shown(), q.File.Shown()) })
	for _, product := range products {
		product.File.Mark(archive.MarkLabel | archive.MarkProduct)
	}
	listed, err := r.readUnclaimedRows(ctx)
	if err != nil {
		return err
	}
	products = append(products, listed...)
	s.found, r.archive.Labels = len(products), append(r.archive.Labels, products...)
	r.linkCatalogue(products)
	return errors.Join(r.settleRepeats(products), r.settleVolumes(candidates))
}

// pds3Candidates returns the files that PDS4 has no claim to.
func (r *reading) pds3Candidates() (files []*input.File) {
	for _, root := range r.archive.Roots {
		for folder := range root.Input.Folders() {
			bundled := root.Scope == archive.ScopeBundle || root.Scope == archive.ScopeCollection
			for above := folder; above != nil; above = above.Parent {
				bundled = bundled || r.pds3.bundled[above]
			}
			isLeftOver := r.pds3.migrated[folder] && !isInVolume(folder)
			for i, all := 0, folder.Files(); i < len(all); i++ {
				switch file := &all[i]; {
				case archive.IsPublished(file) || file.Has(archive.MarkLabel):
				case !file.Has(archive.MarkNamed) && (!root.Input.Whole || r.Local && folder.Parent != nil):
				case bundled || isLeftOver && !file.Has(archive.MarkNamed):
					r.pds3.passedOver = r.pds3.passedOver || pds3.Extension(file.Name()) == ".lbl"
				default:
					files = append(files, file)
				}
			}
		}
	}
	return files
}

func isInVolume(folder *input.Folder) bool {
	return folder != nil && (folder.VolumeLabel() != nil || isInVolume(folder.Parent))
}

func (r *reading) uncheckedPDS3() (sentences []string) {
	if r.pds3.passedOver {
		sentences = append(sentences, "PDS3 labels within a PDS4 bundle or collection, or beside PDS4 labels, were not read.")
	}
	if r.pds3.found > 0 {
		sentences = append(sentences, volume.Unchecked)
	}
	return sentences
}

// readPDS3 leaves the product at hand blank if its file has no PDS3 label.
func (w *worker) readPDS3() error {
	file := w.product.File
	if !pds3.IsLabelName(file.Name()) && (pds3.Extension(file.Name()) == ".fmt" || !file.IsPDS3()) {
		return nil
	}
	text, err := file.ReadPDS3()
	if err == nil && !pds3.Is(file.Name(), text) {
		return nil
	}
	w.begin()
	w.product.State = archive.PDS3 | archive.Broken
	if err != nil {
		w.report(validate.CannotRead("the label", err))
		return w.finish(nil)
	}
	// The label is parsed in every build, since its tree also holds format files and rows of indexes.
	w.guard(func() { w.translated = w.translate(text) })
	if w.translated == nil {
		return w.finish(nil)
	}
	w.product.State = archive.PDS3
	doc := w.translated.Document
	defer func() { w.translated = nil }()
	if recalled, err := w.recall(); recalled {
		return err
	}
	w.guard(func() {
		w.takeFacts(doc.Root)
		w.readParts(doc.Root)
		w.measureAttached()
	})
	return w.finish(doc)
}

// translate returns nil, having reported why, for a label that cannot be read.
func (w *worker) translate(text []byte) *pds3.Product {
	file := w.product.File
	if int64(len(text)) == file.Size && w.needsMD5() {
		sum := md5.Sum(text)
		w.facts.MD5 = hex.EncodeToString(sum[:])
	}
	source := file.PDS3Source()
	source.NoData = w.NoContent
	source.Place = w.pds3.placeOf(file.Folder, file.Path())
	source.Rows = func(paths []string) []pds3.Row { return w.pds3.indexes.claim(file.Folder, paths) }
	product, err := pds3.Translate(text, source)
	if syntax, ok := errors.AsType[*odl.Error](err); ok {
		w.report(volume.Malformed(syntax))
		w.salvagePDS3(text)
		w.measureAttached()
		return nil
	}
	for _, fault := range product.Faults {
		w.report(volume.Finding(fault))
	}
	if product.Subject != nil {
		w.pds3.mutex.Lock()
		defer w.pds3.mutex.Unlock()
		w.pds3.subjects[w.product] = product.Subject
	}
	return product
}

// salvagePDS3 keeps the data that a broken label points to, so that its one fault is not told twice.
func (w *worker) salvagePDS3(text []byte) {
	file := w.product.File
	for _, name := range pds3.Salvage(text) {
		if named := file.Folder.FindOnDisc(name); named != nil {
			named.Mark(archive.MarkMentioned)
		}
	}
}

// measureAttached finds the checksum of a label's file, which is more than the label's text.
func (w *worker) measureAttached() {
	file := w.product.File
	for _, described := range w.facts.Files {
		if described.Measured && described.Path == file.Path() {
			w.facts.MD5 = described.MD5
		}
	}
	if w.facts.MD5 == "" && w.needsMD5() && (!w.NoContent || w.Checksums || pds3.IsLabelName(file.Name())) {
		sum, err := archive.Measure(w.ctx, file)
		w.facts.MD5 = sum
		if err != nil && w.ctx.Err() == nil {
			w.report(validate.CannotRead("the label's file", err))
		}
	}
}
