package reuse

import (
	"math"
	"reflect"
)

// KeyOf returns the key of everything in a value.
func KeyOf(value any) Key {
	var d Digest
	d.Value(value)
	return d.Sum()
}

// Value adds every field of a value, exported or not, and all that it points to.
// So a field that is added to the value's type cannot be left out of its key. It
// panics on a map, function or channel, and must be given no cycle.
func (d *Digest) Value(value any) {
	d.walk(reflect.ValueOf(value))
}

func (d *Digest) walk(v reflect.Value) {
	switch kind := v.Kind(); kind {
	case reflect.String:
		d.Text(v.String())
	case reflect.Bool:
		d.Flag(v.Bool())
	case reflect.Int, reflect.Int8, reflect.Int16, reflect.Int32, reflect.Int64:
		d.Int(int(v.Int()))
	case reflect.Uint, reflect.Uint8, reflect.Uint16, reflect.Uint32, reflect.Uint64:
		d.Int(int(v.Uint()))
	case reflect.Float32, reflect.Float64:
		d.Int(int(math.Float64bits(v.Float())))
	case reflect.Struct:
		for i := range v.NumField() {
			d.walk(v.Field(i))
		}
	case reflect.Slice, reflect.Array:
		d.Int(v.Len())
		for i := range v.Len() {
			d.walk(v.Index(i))
		}
	case reflect.Pointer, reflect.Interface:
		d.Flag(v.IsNil())
		if !v.IsNil() {
			d.walk(v.Elem())
		}
	default:
		panic("reuse: a " + kind.String() + " has no key")
	}
}
