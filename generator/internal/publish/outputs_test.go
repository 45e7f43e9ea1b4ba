package publish

import "testing"

func TestEachOutputComesAfterWhatItNeeds(t *testing.T) {
	for _, of := range []audience{sites, portals} {
		earlier := map[string]bool{}
		for _, each := range outputs {
			if each.of&of == 0 {
				continue
			}
			for _, name := range each.needs {
				if !earlier[name] {
					t.Errorf("%s would wait for %s for ever", each.name, name)
				}
			}
			if earlier[each.name] {
				t.Errorf("two outputs are called %s", each.name)
			}
			earlier[each.name] = true
		}
	}
}
