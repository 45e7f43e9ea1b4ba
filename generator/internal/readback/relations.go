// Package readback gives a site's products back as they were before they were related.
// For that the site keeps relations.json: what its labels list and refer to. Records have only the outcome of relating those, from which
// a portal could not tell what would change beside other sites' products.
//
// Products are given by their records' numbers, in runs, so the file stays small.
package readback

import (
	"encoding/json"
	"errors"
	"slices"

	"github.com/pdssite/pdssite/generator/internal/archive"
	"github.com/pdssite/pdssite/generator/internal/record"
	"github.com/pdssite/pdssite/internal/pds4/lidvid"
)

type file struct {
	References []reference `json:"references"`
	// Contexts covers all the records, in order.
	Contexts []contextRun `json:"contexts"`
	Labels   []ownFacts   `json:"labels"`
}

type reference struct {
	Role archive.Role `json:"role"`
	Name string       `json:"name,omitempty"`
	Type string       `json:"type,omitempty"`
	LID  string       `json:"lid,omitempty"`
}

// contextRun is consecutive records whose labels have the same references.
type contextRun struct {
	Count      int   `json:"count"`
	References []int `json:"references,omitempty"`
}

// ownFacts is a data set or context product before it inherits anything.
type ownFacts struct {
	Record int    `json:"record"`
	Title  string `json:"title,omitempty"`
	Start  string `json:"start,omitempty"`
	Stop   string `json:"stop,omitempty"`
	record.Stated
	Members []memberRun `json:"members,omitempty"`
}

// memberRun is consecutive records, or else the ID of one member that the site lacks.
type memberRun struct {
	First     int    `json:"first,omitempty"`
	Count     int    `json:"count,omitempty"`
	ID        string `json:"id,omitempty"`
	ByLID     bool   `json:"by_lid,omitempty"`
	Secondary bool   `json:"secondary,omitempty"`
}

// Encode returns the file of an archive.
func Encode(a *archive.Archive) ([]byte, error) {
	products := a.Products
	if end := slices.IndexFunc(products, func(p *archive.Product) bool { return !p.Searchable() }); end >= 0 {
		products = products[:end]
	}
	var f file
	numbers := map[reference]int{}
	for i, product := range products {
		if i == 0 || !slices.EqualFunc(product.Context, products[i-1].Context, func(a, b *archive.Reference) bool { return a == b || *a == *b }) {
			f.Contexts = append(f.Contexts, contextRun{References: f.number(product.Context, numbers)})
		}
		f.Contexts[len(f.Contexts)-1].Count++
		stated, err := record.StatedBy(a, product)
		if err != nil {
			return nil, err
		}
		if stated != nil {
			f.Labels = append(f.Labels, ownFacts{i, product.Title, product.Start, product.Stop, *stated, memberRuns(product.Members, products)})
		}
	}
	data, err := json.Marshal(f)
	return append(data, '\n'), err
}

func (f *file) number(references []*archive.Reference, numbers map[reference]int) (list []int) {
	for _, each := range references {
		key := reference{each.Role, each.Name, each.Type, each.LID}
		if _, known := numbers[key]; !known {
			numbers[key], f.References = len(f.References), append(f.References, key)
		}
		list = append(list, numbers[key])
	}
	return list
}

func memberRuns(members []archive.Member, products []*archive.Product) (runs []memberRun) {
	for _, member := range members {
		if member.Product == nil {
			runs = append(runs, memberRun{ID: member.ID().String(), Secondary: member.Secondary})
			continue
		}
		byLID := member.ID().VID == ""
		if len(runs) > 0 {
			last := &runs[len(runs)-1]
			next := last.First + last.Count
			if last.Count > 0 && last.ByLID == byLID && last.Secondary == member.Secondary && next < len(products) &&
				products[next] == member.Product {
				last.Count++
				continue
			}
		}
		first, _ := slices.BinarySearchFunc(products, member.Product.ID, func(p *archive.Product, id lidvid.ID) int {
			return lidvid.Compare(p.ID, id)
		})
		runs = append(runs, memberRun{First: first, Count: 1, ByLID: byLID, Secondary: member.Secondary})
	}
	return runs
}

var errMismatch = errors.New("it does not fit the site's index")

// apply gives a site's products, which are in the order of its records, their
// references and members, and adds to stated what their labels state.
func apply(data []byte, products []*archive.Product, stated map[*archive.Product]*record.Stated) error {
	var f file
	if err := json.Unmarshal(data, &f); err != nil {
		return err
	}
	if err := f.applyContexts(products); err != nil {
		return err
	}
	for _, own := range f.Labels {
		if !within(own.Record, 1, len(products)) {
			return errMismatch
		}
		product := products[own.Record]
		product.Title, stated[product] = own.Title, new(own.Stated)
		product.Start, product.Stop = own.Start, own.Stop
		for _, run := range own.Members {
			if !within(run.First, run.Count, len(products)) {
				return errMismatch
			}
			product.Members = run.appendTo(product.Members, products)
		}
	}
	return nil
}

func (f *file) applyContexts(products []*archive.Product) error {
	references := make([]*archive.Reference, len(f.References))
	for i, each := range f.References {
		references[i] = &archive.Reference{Role: each.Role, Name: each.Name, Type: each.Type, LID: each.LID}
	}
	for _, run := range f.Contexts {
		shared := make([]*archive.Reference, 0, len(run.References))
		for _, number := range run.References {
			if !within(number, 1, len(references)) {
				return errMismatch
			}
			shared = append(shared, references[number])
		}
		if !within(0, run.Count, len(products)) {
			return errMismatch
		}
		for _, product := range products[:run.Count] {
			product.Context = shared
		}
		products = products[run.Count:]
	}
	if len(products) > 0 {
		return errMismatch
	}
	return nil
}

func (r memberRun) appendTo(members []archive.Member, products []*archive.Product) []archive.Member {
	if r.Count == 0 {
		return append(members, archive.Entry{ID: lidvid.Split(r.ID), Secondary: r.Secondary}.Member(nil))
	}
	for _, product := range products[r.First:][:r.Count] {
		entry := archive.Entry{ID: product.ID, Secondary: r.Secondary}
		if r.ByLID {
			entry.ID.VID = ""
		}
		members = append(members, entry.Member(nil))
	}
	return members
}

func within(first, count, length int) bool {
	return first >= 0 && count >= 0 && first <= length && count <= length-first
}
