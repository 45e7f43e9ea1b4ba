package archive

import (
	"encoding/binary"

	"github.com/pdssite/pdssite/generator/internal/codec"
	"github.com/pdssite/pdssite/internal/fault"
	"github.com/pdssite/pdssite/internal/pds4/label"
	"github.com/pdssite/pdssite/internal/spill"
)

// A product's record in the spill has its facts, the length of its tree in
// so many bytes, that tree, and its members.
const lengthSize = 8

// Store keeps a label's encoded facts and members, and its tree unless that is nil. It
// may be called from many goroutines, and facts may be the encoder's last record.
func (a *Archive) Store(e *codec.Encoder, product *Product, facts, members []byte, doc *label.Document) error {
	e.Reset()
	e.Record = append(append(e.Record, facts...), make([]byte, lengthSize)...)
	if doc != nil {
		appendDocument(e, doc)
	}
	binary.LittleEndian.PutUint64(e.Record[len(facts):], uint64(len(e.Record)-len(facts)-lengthSize))
	place, err := a.spill.Add(e.Record, members)
	product.stored, product.factsLength = place.Offset, uint32(len(facts))
	return err
}

// readFacts passes a product's facts to decode, unless it has none, and returns the place of its tree.
func (a *Archive) readFacts(product *Product, decode func(*codec.Decoder)) (tree spill.Span, err error) {
	if product.factsLength == 0 {
		return tree, nil
	}
	head := spill.Span{Offset: product.stored, Length: int64(product.factsLength) + lengthSize}
	record, err := a.spill.Read(head)
	if err != nil {
		return tree, err
	}
	tree = spill.Span{Offset: head.Offset + head.Length, Length: int64(binary.LittleEndian.Uint64(record[product.factsLength:]))}
	return tree, decodeRecord(record[:product.factsLength], decode)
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
