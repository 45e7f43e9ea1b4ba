package archive

import (
	"encoding/binary"

	"github.com/pdssite/pdssite/generator/internal/codec"
	"github.com/pdssite/pdssite/internal/fault"
	"github.com/pdssite/pdssite/internal/pds4/label"
	"github.com/pdssite/pdssite/internal/spill"
)

// A product's facts are followed by the offset and length of its tree, in so many bytes. Its members follow the tree.
const placeSize = 16

// Store keeps a label's encoded facts and members, and its tree unless that is nil. It
// may be called from many goroutines, and facts may be the encoder's last record.
func (a *Archive) Store(e *codec.Encoder, product *Product, facts, members []byte, doc *label.Document) error {
	e.Reset()
	e.Record = append(e.Record, facts...)
	if doc != nil {
		if err := a.appendDocument(e, doc); err != nil {
			return err
		}
	}
	facts, tree := e.Record[:len(facts)], e.Record[len(facts):]
	rest, err := a.spill.Add(tree, members)
	if err != nil {
		return err
	}
	var treePlace [placeSize]byte
	binary.LittleEndian.PutUint64(treePlace[:], uint64(rest.Offset))
	binary.LittleEndian.PutUint64(treePlace[8:], uint64(len(tree)))
	place, err := a.facts.Add(facts, treePlace[:])
	product.stored, product.factsLength = place.Offset, uint32(place.Length)
	return err
}

// readFacts passes a product's facts to decode, unless it has none, and returns the place of its tree.
func (a *Archive) readFacts(product *Product, decode func(*codec.Decoder)) (tree spill.Span, err error) {
	if product.factsLength == 0 {
		return tree, nil
	}
	record, err := a.facts.Read(spill.Span{Offset: product.stored, Length: int64(product.factsLength)})
	if err != nil {
		return tree, err
	}
	end := len(record) - placeSize
	tree = spill.Span{Offset: int64(binary.LittleEndian.Uint64(record[end:])), Length: int64(binary.LittleEndian.Uint64(record[end+8:]))}
	return tree, decodeRecord(record[:end], decode)
}

// Facts reads back those that Store kept.
func (a *Archive) Facts(product *Product) (f Facts, err error) {
	_, err = a.readFacts(product, func(d *codec.Decoder) { f = DecodeFacts(d) })
	return f, err
}

// ListedMembers returns what a bundle or collection lists. An entry's text is part
// of the whole list's, so find must copy what it keeps.
func (a *Archive) ListedMembers(parent *Product, find func(Entry) Member) (members []Member, err error) {
	var length int64
	tree, err := a.readFacts(parent, func(d *codec.Decoder) { length = DecodeFacts(d).MembersLength })
	if err == nil {
		err = a.readBack(spill.Span{Offset: tree.Offset + tree.Length, Length: length}, func(d *codec.Decoder) {
			members = codec.List(d, func() Member { return find(decodeEntry(d)) })
		})
	}
	return members, err
}

// readBack passes a record of the spill to decode, unless there is none.
func (a *Archive) readBack(place spill.Span, decode func(*codec.Decoder)) error {
	if place.Length == 0 {
		return nil
	}
	record, err := a.spill.Read(place)
	if err != nil {
		return err
	}
	return decodeRecord(record, decode)
}

func decodeRecord(record []byte, decode func(*codec.Decoder)) error {
	source := codec.Decode(record)
	decode(source)
	if source.Damaged {
		return fault.Machine("a temporary file is damaged")
	}
	return nil
}
