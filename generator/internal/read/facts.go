package read

import (
	"cmp"

	"github.com/pdssite/pdssite/generator/internal/archive"
	"github.com/pdssite/pdssite/generator/internal/validate"
	"github.com/pdssite/pdssite/internal/pds4/label"
)

// takeFacts notes what a label says of its product, and judges none of it.
func (w *worker) takeFacts(root *label.Node) {
	product := w.product
	product.Summarize(root)
	w.texts.KeepSummary(product)
	w.facts.References = validate.References(root)
	w.facts.CollectionType = root.Get("Collection", "collection_type")
	if root.Name == archive.ContextClass {
		own := validate.Register(root)
		w.facts.Names, w.facts.Types = own.Names, own.Types
	}
	if product.ID.LID == "" {
		product.Title, product.State = cmp.Or(product.Title, product.File.Name()), archive.Broken
		return
	}
	product.Origin, product.Context = archive.Labelled, w.contexts.of(root)
	takeIdentification(&w.facts, root.Child("Identification_Area"))
}

func takeIdentification(facts *archive.Facts, area *label.Node) {
	facts.Line = area.Child("logical_identifier").Line
	if history := area.Child("Modification_History"); history != nil {
		facts.HistoryLine = history.Line
		for _, change := range history.All("Modification_Detail") {
			facts.History = append(facts.History, change.Get("version_id"))
		}
	}
	if model := area.Child("information_model_version"); model != nil {
		facts.Model, facts.ModelLine = model.Value(), model.Line
	}
}
