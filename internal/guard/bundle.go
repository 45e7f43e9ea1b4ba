package guard

import (
	"context"
	"maps"
	"slices"
)

// Bundle is a folder of labels and data that has no site around it.
type Bundle struct {
	// Files has the MD5 of each, in hexadecimal, by its path.
	Files map[string]string
	// Products has the paths of each LIDVID's label and then of its files.
	Products map[string][]string
}

// CheckBundle is Check for two such folders. The paths of its Changes are those of next.
func CheckBundle(ctx context.Context, old, next Bundle, options Options) error {
	var at stakes
	var suspects []Change
	for _, id := range slices.Sorted(maps.Keys(old.Products)) {
		then, now := old.Products[id], next.Products[id]
		if now == nil {
			at.products.add(id)
		} else if old.Files[then[0]] == next.Files[now[0]] {
			suspects = append(suspects, changesOf(id, old, next)...)
		}
	}
	if at.products.count > 0 && at.products.count == len(old.Products) {
		at.replaced = anotherArchive
	}
	type file struct{ home, sum string }
	kept := map[file]bool{}
	for path, sum := range next.Files {
		kept[file{homeOf("/" + path), sum}] = true
	}
	for _, path := range slices.Sorted(maps.Keys(old.Files)) {
		now, there := next.Files[path]
		switch {
		case kept[file{homeOf("/" + path), old.Files[path]}]:
		case !there:
			at.files.add(path)
		case parse(now) == empty:
			at.emptied.add(path)
		}
	}
	if err := at.addChanges(ctx, suspects, options, ""); err != nil {
		return err
	}
	return at.refusal(options.Place)
}

// changesOf takes a product whose label is the same in both, and so names the same files.
func changesOf(id string, old, next Bundle) (changes []Change) {
	then, now := old.Products[id], next.Products[id]
	for i := 1; i < min(len(then), len(now)); i++ {
		was, is := old.Files[then[i]], next.Files[now[i]]
		if was != "" && is != "" && was != is && parse(is) != empty {
			changes = append(changes, Change{Path: now[i], LIDVID: id, was: parse(was)})
		}
	}
	return changes
}
