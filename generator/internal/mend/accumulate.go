package mend

import (
	"fmt"
	"slices"

	"github.com/pdssite/pdssite/generator/internal/archive"
	"github.com/pdssite/pdssite/internal/fault"
)

// Accumulate returns a whole inventory, and a label that describes it, for each version of a collection
// that came in a delta and lists only what is new. They are by their paths below a site's archive folder.
func Accumulate(a *archive.Archive) (map[string][]byte, error) {
	files, whole := map[string][]byte{}, map[*archive.Product][]archive.Member{}
	for _, collection := range a.Products {
		if collection.Class != archive.CollectionClass || collection.Origin != archive.Labelled {
			continue
		}
		whole[collection] = collection.Members
		before := a.FromEarlierRelease(collection)
		if before == nil || !archive.ListsOnlyNew(whole[before], collection.Members) {
			continue
		}
		now := archive.HighestListed(collection.Members)
		kept := slices.DeleteFunc(slices.Clone(whole[before]), func(member archive.Member) bool { return now.Of(member.ID().LID) != nil })
		whole[collection] = append(kept, collection.Members...)
		if err := rewrite(a, collection, whole[collection], files); err != nil {
			return nil, fmt.Errorf("cannot accumulate %s: %w", collection.File.Shown(), err)
		}
	}
	return files, nil
}

func rewrite(a *archive.Archive, collection *archive.Product, members []archive.Member, files map[string][]byte) error {
	doc, text, err := collection.File.ReadLabel()
	if err != nil {
		return err
	}
	findings, err := a.FindingsOf(collection)
	if err != nil {
		return err
	}
	v, err := readInventory(a, collection, doc.Root)
	if err != nil {
		return err
	}
	// A new count and checksum would hide the damage.
	if v == nil || !isMendable(findings) || v.isCut() {
		return fault.Input("its inventory is damaged: mend what `pdssite validate` reports of it first")
	}
	v.lines = nil
	for _, member := range members {
		v.lines = append(v.lines, row(member.ID(), member.Secondary))
	}
	values := v.values()
	edits, err := locate(text, doc, values)
	if err != nil {
		return err
	} else if len(edits) < len(values) {
		return fault.Input("a comment or a line break divides one of its counts or checksums: remove that")
	}
	files[a.LabelPath(collection)] = apply(text, edits)
	files[a.PathOf(collection, v.path)] = v.bytes()
	return nil
}
