package output

import (
	"bufio"
	"bytes"
	"errors"
	"io/fs"
	"os"
	"slices"

	"github.com/pdssite/pdssite/internal/input"
	"github.com/pdssite/pdssite/internal/layout"
)

// leftovers are the last build's files that an update has not.
type leftovers struct {
	gone []string
	// respelled has for each of those the path that the update spells otherwise, if any.
	respelled map[string]string
}

// unlisted takes the path of the update's list.
func (u *Update) unlisted(list string) (leftovers, error) {
	gone, err := missedBy(u.sitePath(layout.ChecksumsFile), list)
	gone = append(gone, u.adopted...)
	if len(gone) == 0 || err != nil {
		return leftovers{}, err
	}
	folded, kept, respelled := map[string][]string{}, map[string]bool{}, map[string]string{}
	for _, name := range gone {
		folded[input.Fold(name)] = append(folded[input.Fold(name)], name)
	}
	_, err = eachListed(list, func(file layout.Checksum) error {
		for _, old := range folded[input.Fold(file.Path)] {
			respelled[old], kept[old] = file.Path, kept[old] || old == file.Path
		}
		return nil
	})
	return leftovers{slices.DeleteFunc(gone, func(name string) bool { return kept[name] }), respelled}, err
}

// missedBy walks two lists in step, and returns every path of the old one that the
// new one lacks. Where a list is out of order, it also returns some that both have.
func missedBy(oldList, newList string) (missed []string, err error) {
	oldFile, err := os.Open(oldList)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, nil
	} else if err != nil {
		return nil, err
	}
	defer oldFile.Close()
	newFile, err := os.Open(newList)
	if err != nil {
		return nil, err
	}
	defer newFile.Close()
	old, next := bufio.NewScanner(oldFile), bufio.NewScanner(newFile)
	pathOf := func(lines *bufio.Scanner) []byte {
		_, path, _ := bytes.Cut(lines.Bytes(), []byte("  "))
		return path
	}
	for more := next.Scan(); old.Scan(); {
		for more && bytes.Compare(pathOf(next), pathOf(old)) < 0 {
			more = next.Scan()
		}
		// An escaped path may look like another that is not.
		if more && bytes.Equal(pathOf(next), pathOf(old)) && bytes.IndexByte(old.Bytes(), '\\') < 0 {
			continue
		}
		if file, sound := layout.ParseChecksum(old.Bytes()); sound {
			missed = append(missed, file.Path)
		}
	}
	if errors.Is(old.Err(), bufio.ErrTooLong) {
		return missed, next.Err() // such a line is damage, which a repair has dealt with
	}
	return missed, errors.Join(old.Err(), next.Err())
}
