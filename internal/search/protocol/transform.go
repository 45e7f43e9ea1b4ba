//go:build !lean

package protocol

import (
	"context"
	"errors"
	"io"
	"slices"
	"strconv"

	"github.com/pdssite/pdssite/internal/pds3/odl"
	"github.com/pdssite/pdssite/internal/pds4/lidvid"
	"github.com/pdssite/pdssite/internal/pds4/object"
	"github.com/pdssite/pdssite/internal/pds4/transform"
	"github.com/pdssite/pdssite/internal/search/exchange"
	"github.com/pdssite/pdssite/internal/search/field"
	"github.com/pdssite/pdssite/internal/search/holding"
)

const untransformedName, warningsName = "not-transformed.txt", "transform-warnings.txt"

// addTransformed packs a product's label, and its objects that suit the format, each in
// place of its file. A file with no such object, or one that fails, goes as archived.
func (p *packer) addTransformed(ctx context.Context, record field.Record) error {
	labels, data := holding.Label(record), holding.Data(record)
	// A PDS3 label that is attached to its data is packed as they are.
	detached := slices.DeleteFunc(slices.Clone(labels), func(file holding.File) bool { return slices.Contains(data, file) })
	if err := p.addFiles(ctx, detached); err != nil || len(labels) == 0 {
		return err
	}
	release, err := exchange.Reserve(ctx, p.memoryFor(record))
	if err != nil {
		return err
	}
	defer release()
	root, err := p.files.ReadLabel(ctx, labels[0], data)
	if _, unreadable := errors.AsType[holding.LabelError](err); unreadable {
		p.untransformed.WriteString(err.Error() + "\n")
		return p.addFiles(ctx, data)
	} else if err != nil {
		return err
	}
	for i, file := range data {
		suited := slices.DeleteFunc(object.All(root), func(o object.Object) bool {
			return holding.Named(data, o.File) != i || !transform.Suits(o.Node, p.format)
		})
		if p.packed[file.URL] || len(suited) == 0 {
			continue
		}
		if p.packed[file.URL], err = p.addObjects(ctx, file, suited); err != nil {
			return err
		}
	}
	return p.addFiles(ctx, data)
}

// addObjects reports whether all were converted.
func (p *packer) addObjects(ctx context.Context, file holding.File, objects []object.Object) (all bool, err error) {
	// A conversion may stop short of the file's end, where its checksum is told.
	err = p.read(ctx, file, func(content io.Reader) error {
		_, err := io.Copy(discard{ctx}, content)
		return err
	})
	all, file.MD5 = true, ""
	for i := 0; err == nil && i < len(objects); i++ {
		var converted bool
		converted, err = p.addObject(ctx, file, objects[i])
		all = all && converted
	}
	return all, err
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
	if (lidvid.ID{LID: record.First(field.LID)}).IsPDS3() { // data may follow the label in its file
		labelSize = min(labelSize, odl.MaxSize)
	}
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
func (p *packer) addObject(ctx context.Context, file holding.File, o object.Object) (ok bool, err error) {
	source := transform.Source{Node: o.Node, Open: func() (io.ReadCloser, error) { return p.files.Open(ctx, file) }}
	name := p.files.Name(file.URL) + "." + strconv.Itoa(o.Number) + transform.Extension(p.format)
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
	return true, p.add(name, reader)
}

// discard takes a trial's output for as long as the request lasts.
type discard struct{ ctx context.Context }

func (d discard) Write(data []byte) (int, error) { return len(data), d.ctx.Err() }
