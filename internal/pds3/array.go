package pds3

import (
	"slices"
	"strings"

	"github.com/pdssite/pdssite/internal/pds3/odl"
	"github.com/pdssite/pdssite/internal/pds4/array"
)

type axis struct {
	name     string
	elements int64
}

func (d *description) array(class string) {
	d.node.Name = "Array"
	switch encoding := symbol(d.block.Get("ENCODING_TYPE")); {
	case encoding != "" && encoding != "NONE" && encoding != "UNCOMPRESSED":
		d.refuse(Undecoded, d.block, "it is compressed, as %.60s", encoding)
	case slices.Contains([]string{".jp2", ".zip", ".gz", ".imq"}, Extension(d.path)):
		d.refuse(Undecoded, d.block, "its file is compressed")
	case slices.Contains([]string{".tif", ".tiff"}, Extension(d.path)) && d.offset == 0:
		d.node.Name = "Encoded_Image"
	case symbol(d.block.Get("INTERCHANGE_FORMAT")) == "ASCII":
		d.refuse(Undecoded, d.block, "it is an array of text")
	case class == "IMAGE":
		d.image()
	case class == "QUBE" || class == "CUBE":
		d.qube()
	case class == "HISTOGRAM":
		d.node.Name = "Array_1D"
		size, _ := odl.Integer(d.block.Get("ITEM_BITS"))
		if size == 0 {
			size = 8 * d.count(d.block, "ITEM_BYTES", 1)
		}
		d.elements(d.block.Get("DATA_TYPE", "ITEM_TYPE"), size, axis{"Bin", d.count(d.block, "ITEMS", 1)})
	default:
		d.refuse(Undecoded, d.block, "it is an object of the kind %s", class)
	}
}

// elements takes the slowest axis first.
func (d *description) elements(written string, bits int64, axes ...axis) {
	dataType := binaryTypeOf(symbol(written)).name(bits / 8)
	if written == "" {
		d.refuse(Definition, d.block, "it gives its samples no type")
	} else if dataType == "" || bits%8 != 0 {
		d.refuse(Undecoded, d.block, "its samples are of the type %.40s, with %d bits", written, bits)
	}
	d.set(d.node, "axes", itoa(int64(len(axes))))
	element := d.add(d.node, "Element_Array")
	d.set(element, "data_type", dataType)
	d.addScaling(element, d.block)
	for i, each := range axes {
		d.set(d.add(d.node, "Axis_Array"), "axis_name", each.name, "elements", itoa(each.elements), "sequence_number", itoa(int64(i+1)))
	}
	d.addConstants(d.node, d.block, dataType)
}

func (d *description) image() {
	block := d.block
	line, sample := axis{"Line", d.count(block, "LINES", 1)}, axis{"Sample", d.count(block, "LINE_SAMPLES", 1)}
	band, bits := axis{"Band", d.optional(block, "BANDS", 1)}, d.count(block, "SAMPLE_BITS", 1)
	prefix, suffix := d.optional(block, "LINE_PREFIX_BYTES", 0), d.optional(block, "LINE_SUFFIX_BYTES", 0)
	if d.optional(block, "BAND_PREFIX_BYTES", 0)+d.optional(block, "BAND_SUFFIX_BYTES", 0) > 0 {
		d.refuse(Undecoded, block, "its bands have prefixes or suffixes")
	}
	if max(line.elements, sample.elements) > 1<<30 || band.elements > 1<<20 || bits > 128 {
		d.refuse(Undecoded, block, "it is larger than any image")
		return
	}
	// run counts the samples from one prefix to the next suffix, and runs how often they come.
	axes, run, runs := []axis{line, sample}, sample.elements, line.elements*band.elements
	fillsRecord := func(samples int64) bool { return prefix+samples*(bits/8)+suffix == d.recordBytes() }
	switch storage := symbol(block.Get("BAND_STORAGE_TYPE")); {
	case band.elements == 1:
	case storage == "BAND_SEQUENTIAL":
		axes = []axis{band, line, sample}
	case storage == "SAMPLE_INTERLEAVED":
		axes, run, runs = []axis{line, sample, band}, run*band.elements, line.elements
	case storage == "LINE_INTERLEAVED":
		axes = []axis{line, band, sample}
		if fillsRecord(run * band.elements) {
			run, runs = run*band.elements, line.elements
		} else if prefix+suffix > 0 && !fillsRecord(run) {
			d.refuse(Undecoded, block, "its records do not tell whether each band of a line has a prefix and suffix of its own")
		}
	default:
		d.refuse(Definition, block, "it has %d bands, but no BAND_STORAGE_TYPE of the standard", band.elements)
	}
	d.node.Name = "Array_" + itoa(int64(len(axes))) + "D_Image"
	d.elements(block.Get("SAMPLE_TYPE"), bits, axes...)
	d.checkPacking(runs, max(prefix+run*(bits/8)+suffix, 1))
	if prefix+suffix > 0 {
		d.node.Child("offset").Text = itoa(d.offset + prefix)
		d.set(d.node, array.RunElements, itoa(run), array.GapBytes, itoa(prefix+suffix))
	}
	// Without this, a picture in a FITS file would run from the bottom, though PDS3's default is down.
	display := d.add(d.node, "Display_2D_Image")
	d.set(display, "line_display_direction", block.Get("LINE_DISPLAY_DIRECTION"),
		"sample_display_direction", block.Get("SAMPLE_DISPLAY_DIRECTION"))
}

func (d *description) qube() {
	names, counts := d.block.All("AXIS_NAME"), d.block.All("CORE_ITEMS")
	if slices.ContainsFunc(d.block.All("SUFFIX_ITEMS"), func(items string) bool { return items != "0" }) {
		d.refuse(Undecoded, d.block, "it is a qube with suffix planes")
	}
	var axes []axis
	for i, text := range counts {
		if elements, _ := odl.Integer(text); elements > 0 && len(names) == len(counts) {
			axes = append(axes, axis{names[i][:1] + strings.ToLower(names[i][1:]), elements})
		}
	}
	if len(axes) == 0 || len(axes) != len(counts) {
		d.refuse(Definition, d.block, "its CORE_ITEMS do not give the length of each AXIS_NAME")
	}
	slices.Reverse(axes)
	if len(axes) == 3 { // a qube names its fastest axis first
		d.node.Name = "Array_3D_Spectrum"
	}
	d.elements(d.block.Get("CORE_ITEM_TYPE"), 8*d.count(d.block, "CORE_ITEM_BYTES", 1), axes...)
}
