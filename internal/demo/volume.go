package demo

import (
	"bytes"
	"cmp"
	"context"
	"encoding/binary"
	"fmt"
	"math"
	"os"
	"strings"
	"time"

	"github.com/pdssite/pdssite/internal/fault"
)

// VolumeProducts is how many the example volume has beside the example bundle.
const VolumeProducts = 24

const ploverDataSet = "PLV-M-TIM-3-RDR-V1.0"

// ploverProduct is an image with its label attached, or a table with a detached one.
type ploverProduct struct {
	DataSet, ID string
	Start, Stop time.Time
	// South is a latitude, and East a longitude that counts westward.
	South, East int
}

// WriteVolume makes a PDS3 volume in dir, which must be empty or absent: that of Plover, an invented orbiter before Kestrel.
func WriteVolume(ctx context.Context, dir string, products int) error {
	if products < 1 || products > MaxProducts {
		return fault.Usage("the number of products is %d: it must be from 1 to %d", products, MaxProducts)
	}
	if entries, _ := os.ReadDir(dir); len(entries) > 0 {
		return fault.Input("%s is not empty: give a new folder for the example volume", dir)
	}
	w := &writer{dir: dir}
	var index []byte
	for number := range products {
		start := time.Date(1998, 1, 1, 0, 0, 0, 0, time.UTC).Add(time.Duration(number) * 118 * time.Minute)
		p := ploverProduct{ploverDataSet, fmt.Sprintf("P%07d", number), start, start.Add(time.Minute), number*23%120 - 60, number * 29 % 356}
		stem, write := fmt.Sprintf("data/%04d/%s", number/1000, strings.ToLower(p.ID)), w.ploverTrack
		if number%3 == 0 {
			write = w.ploverImage
		}
		name, err := write(p, stem)
		if err := cmp.Or(err, ctx.Err()); err != nil {
			return err
		}
		index = fmt.Appendf(index, "%q,%q,%q,%s,%8d\r\n", name, p.DataSet, p.ID, start.Format("2006-01-02T15:04:05"), number+1)
	}
	_, err := w.file("index/index.tab", index)
	for _, name := range []string{
		"aareadme.txt", "voldesc.cat", "catalog/mission.cat", "catalog/insthost.cat", "catalog/inst.cat", "catalog/dataset.cat",
		"label/track.fmt", "index/index.lbl",
	} {
		err = cmp.Or(err, w.odl(name, name, map[string]any{"DataSet": ploverDataSet, "Products": products}, nil))
	}
	return err
}

// odl writes a PDS3 label, and from byte 1025 any data that it is attached to.
func (w *writer) odl(name, template string, facts any, data []byte) error {
	text, err := render(template, facts)
	if err != nil {
		return err
	}
	text = bytes.ReplaceAll(bytes.ReplaceAll(text, []byte("\r"), nil), []byte("\n"), []byte("\r\n"))
	if data != nil {
		text = append(fmt.Appendf(nil, "%-1024s", text), data...)
	}
	_, err = w.file(name, text)
	return err
}

func ploverTemperature(latitude, longitude float64) float64 {
	return 150 + float64(90*math.Cos(latitude*math.Pi/180)) + float64(6*math.Sin(2*latitude)*math.Cos(2*longitude))
}

func (w *writer) ploverTrack(p ploverProduct, stem string) (label string, err error) {
	var rows []byte
	for i := range 16 {
		latitude := float64(p.South) + float64(i)/4
		rows = fmt.Appendf(rows, "%4d,%7.2f,%7.2f\r\n", 4*i, latitude, ploverTemperature(latitude, float64(p.East)))
	}
	_, err = w.file(stem+".tab", rows)
	return stem + ".lbl", cmp.Or(err, w.odl(stem+".lbl", "pds3 track", p, nil))
}

func (w *writer) ploverImage(p ploverProduct, stem string) (label string, err error) {
	var data []byte
	for line := range 16 {
		data = binary.BigEndian.AppendUint16(data, uint16(line+1))
		for sample := range 16 {
			kelvin := ploverTemperature(float64(p.South+4)-float64(line)/4, float64(p.East+4)-float64(sample)/4)
			data = binary.BigEndian.AppendUint16(data, uint16(100*kelvin))
		}
	}
	return stem + ".img", w.odl(stem+".img", "pds3 image", p, data)
}
