package archive

import (
	"github.com/pdssite/pdssite/generator/internal/codec"
	"github.com/pdssite/pdssite/internal/fault"
	"github.com/pdssite/pdssite/internal/spill"
)

// readBack passes a record of the spill to decode, unless there is none.
func (a *Archive) readBack(place spill.Span, decode func(*codec.Decoder)) error {
	if place.Length == 0 {
		return nil
	}
	record, err := a.spill.Read(place)
	if err != nil {
		return err
	}
	source := codec.Decode(record)
	if decode(source); source.Damaged {
		return fault.Machine("a temporary file is damaged")
	}
	return nil
}
