package xsd

import (
	"slices"
	"strings"

	"github.com/pdssite/pdssite/internal/pds4/label"
)

// declaredTwin is all on which the validity of an element and its content depends, within one Set.
type declaredTwin struct {
	twin        label.Twin
	declaration *element
}

// soundTwin is what validating an element left, where it left nothing to report or to compare with
// the rest of its document. Its orders count from the element's own.
type soundTwin struct {
	declared []byte
	respaced []respacing
}

// repeatedElement is element, done once for twins that are sound.
func (v *validator) repeatedElement(node *label.Node, declaration *element) {
	if node.Twin == 0 {
		v.element(node, declaration)
		return
	}
	key := declaredTwin{node.Twin, declaration}
	if sound, known := v.sound.Get(key); known {
		v.noteTypes(node, sound.declared...)
		for _, change := range sound.respaced {
			change.order += node.Order
			v.respaced = append(v.respaced, change)
		}
		return
	}
	remarks, from := v.remarks, len(v.respaced)
	v.element(node, declaration)
	if v.remarks > remarks {
		return
	}
	sound := soundTwin{slices.Clone(v.declared[min(node.Order, len(v.declared)):]), slices.Clone(v.respaced[from:])}
	bytes := len(sound.declared)
	for i := range sound.respaced {
		change := &sound.respaced[i]
		change.order -= node.Order
		change.value = strings.Clone(change.value) // or it would keep a whole label in memory
		bytes += 32 + len(change.value)
	}
	v.sound.Put(key, sound, bytes)
}
