package read

import (
	"github.com/pdssite/pdssite/generator/internal/wording"
)

// Tuning holds the finer choices of a validation, which no build has.
type Tuning struct {
	// OnlySchemas are XSD files that replace those which labels name for their
	// namespaces, and Schematron files that replace all those named.
	OnlySchemas []string
	// AddedContexts are known beside the registered context products. Without those,
	// a reference that leads to none of these goes unchecked.
	AddedContexts []string
	// ManifestBase is the folder at which the manifest's paths start, if it is not to be guessed.
	ManifestBase string
	// Local leaves out the labels in an input's subfolders.
	Local bool
	// EveryProduct, above 1, reads the data files of only every such label. EveryRecord
	// does the same for the records of a table and the lines of an array.
	EveryProduct, EveryRecord int
}

// skipsData reports whether sampling passes over the data files of a label, counted from 0.
func (t *Tuning) skipsData(index int) bool { return t.EveryProduct > 1 && index%t.EveryProduct != 0 }

func (t *Tuning) uncheckedBySampling() (sentences []string) {
	if t.EveryProduct > 1 {
		sentences = append(sentences, "Data files were read for only one label in "+wording.Number(t.EveryProduct)+".")
	}
	if t.EveryRecord > 1 {
		sentences = append(sentences, "Values were checked in only one record or line in "+wording.Number(t.EveryRecord)+".")
	}
	return sentences
}
