// Package tables writes products with seeded random tables, and has the loop of pdr and pandas that
// makes one table of them, for the comparison and the benchmark.
package tables

import (
	"crypto/md5"
	_ "embed"
	"encoding/binary"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"time"

	"github.com/pdssite/pdssite/internal/testenv/labels"
)

// Loop is a Python program; its first lines say how to call it.
//
//go:embed loop.py
var Loop string

// Set says what to write.
type Set struct {
	Seed     uint64
	Products int
	// Bytes is the size of each table.
	Bytes int
	// Kinds are taken in turn, from "Character", "Delimited" and "Binary".
	Kinds []string
	// Varied products lack some columns, have others in another unit or scaled, and are not named in the order of time.
	Varied bool
}

const fill = -999

type column struct {
	name, dataType, more string
	length               int
	// write appends a row's value.
	write func(data []byte, row int) []byte
}

// Write writes a label and a table for each product.
func (s Set) Write(dir string) error {
	if err := os.MkdirAll(dir, 0o755); err != nil {
		return err
	}
	random := rand.New(rand.NewPCG(s.Seed, 0))
	for i, week := range random.Perm(s.Products) {
		if !s.Varied {
			week = i
		}
		start, name := time.Date(2020, 1, 1+7*week, 0, 0, 0, 0, time.UTC), fmt.Sprintf("table_%04d", i)
		kind := s.Kinds[i%len(s.Kinds)]
		table, data, rows := s.table(kind, s.columns(random, kind == "Binary", start))
		label := labelOf(name, start, start.Add(time.Duration(rows)*time.Second), table, data)
		if err := os.WriteFile(filepath.Join(dir, name+".xml"), []byte(label), 0o644); err != nil {
			return err
		}
		if err := os.WriteFile(filepath.Join(dir, name+".tab"), data, 0o644); err != nil {
			return err
		}
	}
	return nil
}

const timeLayout = "2006-01-02T15:04:05.000Z"

func (s Set) columns(random *rand.Rand, isBinary bool, start time.Time) []column {
	sometimes := func() bool { return s.Varied && random.IntN(3) == 0 }
	number := func(name, more string, whole bool) column {
		c := column{name: name, dataType: "ASCII_Real", length: 10, more: more + labels.Special(fmt.Sprint("missing_constant ", fill))}
		switch {
		case whole && isBinary:
			c.dataType, c.length = "SignedMSB4", 4
		case whole:
			c.dataType = "ASCII_Integer"
		case isBinary:
			c.dataType, c.length = "IEEE754MSBDouble", 8
		}
		c.write = func(data []byte, _ int) []byte {
			thousandths := random.IntN(400_000)
			value := float64(thousandths) / 1000
			if random.IntN(50) == 0 {
				thousandths, value = fill, fill
			}
			switch {
			case whole && isBinary:
				return binary.BigEndian.AppendUint32(data, uint32(thousandths))
			case whole:
				return fmt.Appendf(data, "%10d", thousandths)
			case isBinary:
				return binary.BigEndian.AppendUint64(data, math.Float64bits(value))
			}
			return fmt.Appendf(data, "%10.3f", value)
		}
		return c
	}
	distance, scaling := "km", ""
	if sometimes() {
		distance = "m"
	}
	if sometimes() {
		scaling = labels.Leaves("scaling_factor 0.25 value_offset 10")
	}
	all := []column{
		{"UTC", "ASCII_Date_Time_YMD_UTC", "", len(timeLayout), func(data []byte, row int) []byte {
			return start.Add(time.Duration(row)*time.Second).AppendFormat(data, timeLayout)
		}},
		{"Quality", "ASCII_String", "", 5, func(data []byte, _ int) []byte {
			return append(data, [...]string{"good ", "noisy", "poor "}[random.IntN(3)]...)
		}},
		number("Altitude", labels.E("unit", distance), false), number("Counts", scaling, true), number("Orbit", "", true),
	}
	for channel := 1; channel <= 9; channel++ {
		if !sometimes() {
			all = append(all, number(fmt.Sprint("Temperature ", channel), labels.E("unit", "K"), false))
		}
	}
	if s.Varied {
		random.Shuffle(len(all), func(i, j int) { all[i], all[j] = all[j], all[i] })
	}
	return all
}

func (s Set) table(kind string, columns []column) (description string, data []byte, rows int) {
	gap, end := map[string]string{"Character": " ", "Delimited": ","}[kind], "\r\n"
	if kind == "Binary" {
		end = ""
	}
	for ; len(data) < s.Bytes; rows++ {
		for _, c := range columns {
			data = append(c.write(data, rows), gap...)
		}
		data = append(data[:len(data)-len(gap)], end...)
	}
	fields, location := labels.Leaves(fmt.Sprint("fields ", len(columns), " groups 0")), 1
	for _, c := range columns {
		if kind == "Delimited" {
			fields += labels.Cell(c.name, c.dataType, c.more)
		} else {
			fields += labels.Field(kind, c.name, c.dataType, location, c.length, c.more)
		}
		location += c.length + len(gap)
	}
	switch kind {
	case "Delimited":
		return labels.Delimited(rows, fields), data, rows
	case "Binary":
		return labels.Binary(int64(rows), int64(len(data)/rows), fields), data, rows
	}
	return labels.Character(int64(rows), int64(len(data)/rows), fields), data, rows
}

func labelOf(name string, start, stop time.Time, table string, data []byte) string {
	identity := "logical_identifier urn:nasa:pds:random:data:" + name + " version_id 1.0 title " + name +
		" information_model_version 1.20.0.0 product_class Product_Observational"
	times := "start_date_time " + start.Format(timeLayout) + " stop_date_time " + stop.Format(timeLayout)
	file := fmt.Sprintf("file_name %s.tab file_size %d md5_checksum %x", name, len(data), md5.Sum(data))
	return `<Product_Observational xmlns="http://pds.nasa.gov/pds4/pds/v1">` + labels.E("Identification_Area", labels.Leaves(identity)) +
		labels.E("Observation_Area", labels.E("Time_Coordinates", labels.Leaves(times))) +
		labels.E("File_Area_Observational", labels.E("File", labels.Leaves(file)), table) + "</Product_Observational>\n"
}
