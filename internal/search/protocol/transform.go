//go:build !lean

package protocol

import (
	"context"
	"io"
	"strconv"
	"strings"

	"github.com/pdssite/pdssite/internal/pds4/label"
	"github.com/pdssite/pdssite/internal/pds4/object"
	"github.com/pdssite/pdssite/internal/pds4/transform"
	"github.com/pdssite/pdssite/internal/search/exchange"
	"github.com/pdssite/pdssite/internal/search/field"
)

const untransformedName, warningsName = "not-transformed.txt", "transform-warnings.txt"

// addTransformed packs a product's objects that suit the format, each in place of
// its file. A file with no such object, or one that fails, is left to go as archived.
func (p *packer) addTransformed(ctx context.Context, record field.Record) error {
	labels := record.Values(field.LabelURL)
	if len(labels) == 0 || exchange.IsAbsolute(labels[0]) || p.volumeOf(labels[0]) > 0 {
		return nil
	}
	release, err := exchange.Reserve(ctx, p.memoryFor(record))
	if err != nil {
		return err
	}
	defer release()
	texts, err := p.store.Fetch(ctx, []string{exchange.UnescapePath(labels[0])})
	if err != nil {
		return err
	}
	doc, err := label.Parse(texts[0])
	if err != nil {
		p.untransformed.WriteString(labels[0] + ": " + err.Error() + "\n")
		return ctx.Err()
	}
	objects := object.All(doc.Root)
	// Only the index says which files are read, never the label.
	for _, url := range record.Values(field.DataURL) {
		if p.packed[url] || exchange.IsAbsolute(url) || p.volumeOf(url) > 0 {
			continue
		}
		file, converted, failed := exchange.UnescapePath(url), false, false
		for _, o := range objects {
			if strings.EqualFold(o.File, file[strings.LastIndexByte(file, '/')+1:]) && transform.Suits(o.Node, p.format) {
				ok, err := p.addObject(ctx, url, o)
				if err != nil {
					return err
				}
				converted, failed = true, failed || !ok
			}
		}
		p.packed[url] = converted && !failed
	}
	return nil
}

// memoryFor bounds what converting a product takes, by the sizes of its files. A
// picture is held whole, FITS a slab at a time, and of anything else only a record.
func (p *packer) memoryFor(record field.Record) int64 {
	var largest int64
	for _, written := range record.Values(field.DataSize) {
		size, err := strconv.ParseInt(written, 10, 64)
		if err != nil {
			size = transform.MaxSlab
		}
		largest = max(largest, size)
	}
	labelSize, _ := strconv.ParseInt(record.First(field.LabelSize), 10, 64)
	if p.format == "png" {
		const perSample = 8 + 2 + 4 + 1 // its number, its shade and alpha, its pixel, and the rest
		return exchange.LabelMemory(labelSize) + perSample*min(largest, transform.MaxSamples)
	}
	if p.format == "fits" {
		return exchange.LabelMemory(labelSize) + min(largest, transform.MaxSlab)
	}
	return exchange.LabelMemory(labelSize) + 2*min(largest, transform.MaxSamples)
}

// addObject converts twice, since a file that has entered the ZIP cannot be taken
// back: first to learn whether it can be done.
func (p *packer) addObject(ctx context.Context, url string, o object.Object) (ok bool, err error) {
	source := transform.Source{Node: o.Node, Open: func() (io.ReadCloser, error) { return p.store.Open(ctx, exchange.UnescapePath(url)) }}
	name := p.nameOf(url) + "." + strconv.Itoa(o.Number) + transform.Extension(p.format)
	trial := source
	trial.Warn = func(message string) { p.warnings.WriteString(name + ": " + message + "\n") }
	if err = trial.CheckMD5(); err == nil {
		err = transform.Write(discard{ctx}, p.format, trial)
	}
	if err != nil {
		p.untransformed.WriteString(name + ": " + err.Error() + "\n")
		return false, ctx.Err()
	}
	reader, writer := io.Pipe()
	defer reader.Close()
	go func() { writer.CloseWithError(transform.Write(writer, p.format, source)) }()
	_, err = p.add(name, reader)
	return true, err
}

// discard takes a trial's output for as long as the request lasts.
type discard struct{ ctx context.Context }

func (d discard) Write(data []byte) (int, error) { return len(data), d.ctx.Err() }
