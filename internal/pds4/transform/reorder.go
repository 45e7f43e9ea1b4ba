package transform

import (
	"slices"

	"github.com/pdssite/pdssite/internal/pds4/array"
	"github.com/pdssite/pdssite/internal/pds4/object"
)

// MaxSlab is the most bytes of an array that are held to put them in another order.
const MaxSlab = 64 << 20

// course is one of Layout.Axes, and the direction in which to go along it.
type course struct {
	axis     int
	reversed bool
}

// span is the elements that a slab takes of one axis, and their distance in it, in bytes.
type span struct {
	first, count, jump int64
}

// reorder visits an array's bytes along other axes, the slowest first. It fills a slab
// of at most limit bytes in each pass over the file, and skips what that does not need.
func (s Source) reorder(l *array.Layout, axes []course, limit int64, visit func(block []byte) error) error {
	inOrder := true
	for i, each := range axes {
		inOrder = inOrder && each == course{axis: i}
	}
	if inOrder {
		return s.read(func(stream *object.Stream) error {
			return l.Blocks(stream, 0, l.Count, func(_ int64, block []byte) error { return visit(block) })
		})
	}
	r := reorderer{source: s, layout: l, axes: axes, visit: visit, spans: make([]span, len(axes))}
	r.slab = make([]byte, min(l.Count*int64(l.Size), limit))
	return r.divide(0, l.Count*int64(l.Size))
}

type reorderer struct {
	source Source
	layout *array.Layout
	axes   []course
	visit  func([]byte) error
	slab   []byte
	spans  []span // in the order of storage
}

// divide cuts the output, of which size bytes remain at this depth, into slabs.
func (r *reorderer) divide(depth int, size int64) error {
	if depth == len(r.axes) {
		return r.emit()
	}
	along := r.axes[depth]
	elements := r.layout.Axes[along.axis].Elements
	each := size / elements
	most := max(int64(len(r.slab))/each, 1)
	for done := int64(0); done < elements; done += most {
		taken := span{first: done, count: min(most, elements-done), jump: each}
		if along.reversed {
			taken.first, taken.jump = elements-done-taken.count, -each
		}
		r.spans[along.axis] = taken
		if err := r.divide(depth+1, each); err != nil {
			return err
		}
	}
	return nil
}

func (r *reorderer) emit() error {
	start, size := int64(0), int64(r.layout.Size)
	for _, taken := range r.spans {
		start, size = start+max(-taken.jump, 0)*(taken.count-1), size*taken.count
	}
	if err := r.source.read(func(stream *object.Stream) error { return r.fill(stream, 0, 0, start) }); err != nil {
		return err
	}
	return r.visit(r.slab[:size])
}

// fill reads the spans from an axis on, for the part of the slab at an offset.
func (r *reorderer) fill(stream *object.Stream, axis int, element, offset int64) error {
	taken, size := r.spans[axis], int64(r.layout.Size)
	if axis < len(r.spans)-1 {
		stride := r.layout.Stride(axis)
		for i := range taken.count {
			if err := r.fill(stream, axis+1, element+(taken.first+i)*stride, offset+i*taken.jump); err != nil {
				return err
			}
		}
		return nil
	}
	return r.layout.Blocks(stream, element+taken.first, taken.count, func(_ int64, block []byte) error {
		if taken.jump == size {
			offset += int64(copy(r.slab[offset:], block))
			return nil
		}
		for one := range slices.Chunk(block, int(size)) {
			copy(r.slab[offset:], one)
			offset += taken.jump
		}
		return nil
	})
}
