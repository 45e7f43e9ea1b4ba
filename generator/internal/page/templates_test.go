package page

import (
	"bytes"
	"math/rand/v2"
	"reflect"
	"testing"
)

// scatter gives every exported field of a value some awkward content, or none.
func scatter(v reflect.Value, random *rand.Rand, depth int) {
	pieces := []string{"a", "../", "javascript:", "https://", "%", "%2F", "é", " ", `"`, "'", "&", "+", "</script>", "<!--", "\x00", "\xff"}
	if !v.CanSet() && v.Kind() != reflect.Struct {
		return
	}
	switch v.Kind() {
	case reflect.String:
		for range random.IntN(4) {
			v.SetString(v.String() + pieces[random.IntN(len(pieces))])
		}
	case reflect.Bool:
		v.SetBool(random.IntN(2) == 0)
	case reflect.Int, reflect.Int64:
		v.SetInt(int64(random.IntN(3)))
	case reflect.Float64:
		v.SetFloat(random.Float64())
	case reflect.Struct:
		for i := range v.NumField() {
			scatter(v.Field(i), random, depth)
		}
	case reflect.Pointer:
		if v.Set(reflect.New(v.Type().Elem())); depth > 0 {
			scatter(v.Elem(), random, depth-1)
		}
	case reflect.Interface:
		if metadata := new(thing); depth > 0 && v.NumMethod() == 0 {
			scatter(reflect.ValueOf(metadata).Elem(), random, 0)
			v.Set(reflect.ValueOf(metadata))
		}
	case reflect.Slice, reflect.Array:
		if count := random.IntN(3); v.Kind() == reflect.Slice && depth > 0 {
			v.Set(reflect.MakeSlice(v.Type(), count, count))
		}
		for i := range v.Len() {
			scatter(v.Index(i), random, depth-1)
		}
	}
}

func TestBuiltInTemplatesAreCompiledAndEscapeAsHTMLTemplateDoes(t *testing.T) {
	sources, _ := builtInTemplates()
	quick, err := parseTemplates(nil)
	if err != nil {
		t.Fatal(err)
	}
	exact, err := parseTemplates(map[string]string{"base.tmpl": sources["base.tmpl"]})
	if err != nil {
		t.Fatal(err)
	}
	random := rand.New(rand.NewPCG(1, 2))
	for _, name := range []string{"product", "listing"} {
		var v view
		var got, want bytes.Buffer
		for range 200 {
			v = map[string]view{"product": new(Product), "listing": new(Listing)}[name]
			scatter(reflect.ValueOf(v).Elem(), random, 5)
			got.Reset()
			want.Reset()
			if gotErr, wantErr := quick[name](&got, v), exact[name](&want, v); gotErr != nil || wantErr != nil || got.String() != want.String() {
				t.Fatalf("%s:\ngot  %q, %v\nwant %q, %v", name, &got, gotErr, &want, wantErr)
			}
		}
		v = map[string]view{"product": &Product{Frame: *v.frame()}, "listing": &Listing{Frame: *v.frame()}}[name]
		v.frame().Root, v.frame().Menu = "../", make([]Link, 50)
		allocations := func(fill filler) float64 { return testing.AllocsPerRun(1, func() { _ = fill(&got, v) }) }
		if few, many := allocations(quick[name]), allocations(exact[name]); few > many/2 {
			t.Errorf("%s takes %v allocations, and %v with html/template: is it compiled?", name, few, many)
		}
	}
}
