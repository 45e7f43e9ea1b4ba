// Package coverage sums up what a data set's members hold: their size, when they start and where they look.
package coverage

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/pdssite/pdssite/generator/internal/archive"
	"github.com/pdssite/pdssite/generator/internal/wording"
	"github.com/pdssite/pdssite/internal/pds4/pdstime"
	"github.com/pdssite/pdssite/internal/search/field"
	"github.com/pdssite/pdssite/internal/search/text"
)

// The map counts footprints in cells of this many degrees.
const (
	cellSize   = 5
	mapColumns = 360 / cellSize
	mapRows    = 180 / cellSize
	maxMaps    = 4
	// A survey may have a target for each product, and each map takes 10 KB.
	maxMappedTargets = 64
	maxBars          = 60
	secondsInDay     = 24 * 60 * 60
)

// Footprint is where a product looks, if it is Known.
type Footprint struct {
	Known                    bool
	Target                   string
	West, East, South, North float64
}

// FootprintOf returns a record's footprint.
func FootprintOf(rec field.Record) Footprint {
	var sides [4]float64
	for i, name := range [...]string{field.West, field.East, field.South, field.North} {
		written := rec.First(name)
		if written == "" {
			return Footprint{}
		}
		sides[i], _ = strconv.ParseFloat(written, 64) // the record's maker wrote it
	}
	return Footprint{true, strings.Clone(text.Fold(rec.First(field.Target))), sides[0], sides[1], sides[2], sides[3]}
}

// Share is what a product adds to the pages of its collections and bundles.
type Share struct {
	Area      Footprint
	Bytes     int64
	Thumbnail string
}

// ShareOf returns a record's share.
func ShareOf(rec field.Record) Share {
	share := Share{Area: FootprintOf(rec), Thumbnail: rec.First(field.ThumbnailURL)}
	for _, sizes := range [][]string{rec.Values(field.LabelSize), rec.Values(field.DataSize)} {
		for _, written := range sizes {
			size, _ := strconv.ParseInt(written, 10, 64) // one that no label gives adds nothing
			share.Bytes += size
		}
	}
	return share
}

// Coverage counts a data set's products by the day on which they start, and for
// each target by where they look.
type Coverage struct {
	Bytes int64
	// Picture is the first member's thumbnail, and where there is one an observation's.
	Picture  string
	observed bool
	days     map[int64]int
	cells    map[string]*[mapRows][mapColumns]int32
}

// All has the Coverage of each data set.
type All map[*archive.Product]*Coverage

// Add counts a product in the coverage of its collections and bundles.
func (all All) Add(product *archive.Product, share Share) {
	start, dated := pdstime.Parse(product.Start)
	area, observed := share.Area, product.Class == "Product_Observational"
	if product.IsDataSet() {
		return
	}
	for _, set := range product.Ancestors() {
		if all[set] == nil {
			all[set] = &Coverage{days: map[int64]int{}, cells: map[string]*[mapRows][mapColumns]int32{}}
		}
		covered := all[set]
		covered.Bytes += share.Bytes
		if share.Thumbnail != "" && (covered.Picture == "" || observed && !covered.observed) {
			covered.Picture, covered.observed = share.Thumbnail, observed
		}
		if dated {
			covered.days[int64(math.Floor(float64(start.Std().Unix())/secondsInDay))]++
		}
		if area.Known {
			covered.addFootprint(area)
		}
	}
}

func (c *Coverage) addFootprint(area Footprint) {
	target := area.Target
	if c.cells[target] == nil {
		if len(c.cells) == maxMappedTargets {
			return
		}
		c.cells[target] = new([mapRows][mapColumns]int32)
	}
	// An edge on a cell's border does not reach into the next cell.
	span := func(low, high float64) (int, int) {
		return int(low / cellSize), max(int(low/cellSize), int(math.Ceil(high/cellSize))-1)
	}
	top, bottom := span(90-area.North, 90-area.South)
	left, right := span(area.West, area.East)
	for row := min(top, mapRows-1); row <= min(bottom, mapRows-1); row++ {
		for column := left; column <= min(right, left+mapColumns-1); column++ {
			c.cells[target][row][column%mapColumns]++
		}
	}
}

// Timeline is a histogram of start times.
type Timeline struct {
	Bars        []Bar
	First, Last string
	Caption     string
}

// Bar is one period. X and Width are percentages of the chart's width; Y and Height of its height.
type Bar struct {
	X, Y, Width, Height string
	Label               string
}

// periods are the lengths that a bar may have, shortest first.
var periods = []struct {
	name, layout string
	days, months int
}{
	{"day", time.DateOnly, 1, 0}, {"week", time.DateOnly, 7, 0}, {"month", "2006-01", 0, 1}, {"quarter", "2006-01", 0, 3},
	{"year", "2006", 0, 12}, {"decade", "2006", 0, 120}, {"millennium", "2006", 0, 12000},
}

// Timeline is nil unless the products start on several days.
func (c *Coverage) Timeline() *Timeline {
	days := slices.Sorted(maps.Keys(c.days))
	if len(days) < 2 {
		return nil
	}
	dayOf := func(day int64) time.Time { return time.Unix(day*secondsInDay, 0).UTC() }
	period := periods[len(periods)-1]
	for _, each := range slices.Backward(periods) {
		if int(days[len(days)-1]-days[0]) < maxBars*(each.days+30*each.months) {
			period = each
		}
	}
	start := dayOf(days[0])
	if period.months > 0 {
		month := start.Year()*12 + int(start.Month()) - 1
		start = time.Date(0, time.Month(month-(month%period.months+period.months)%period.months+1), 1, 0, 0, 0, 0, time.UTC)
	}
	chart := &Timeline{First: start.Format(period.layout), Last: dayOf(days[len(days)-1]).Format(period.layout)}
	var counts []int
	for ; len(days) > 0; start = start.AddDate(0, period.months, period.days) {
		count := 0
		for end := start.AddDate(0, period.months, period.days); len(days) > 0 && dayOf(days[0]).Before(end); days = days[1:] {
			count += c.days[days[0]]
		}
		counts = append(counts, count)
		chart.Bars = append(chart.Bars,
			Bar{Label: period.name + " from " + start.Format(period.layout) + ": " + wording.Counted(count, "product")})
	}
	most, width := slices.Max(counts), 100/float64(len(counts))
	percent := func(value float64) string { return fmt.Sprintf("%.4g", value) }
	for i, count := range counts {
		height := max(100*float64(count)/float64(most), min(float64(count), 1)*2)
		bar := &chart.Bars[i]
		bar.X, bar.Width, bar.Y, bar.Height = percent((float64(i)+0.08)*width), percent(0.84*width), percent(100-height), percent(height)
	}
	chart.Bars = slices.DeleteFunc(chart.Bars, func(bar Bar) bool { return bar.Height == "0" })
	chart.Caption = "Products by the " + period.name + " in which they start. The tallest bar has " + wording.Number(most) + "."
	return chart
}

// Map shows where the products of one target look, in degrees from the north-west corner.
type Map struct {
	Caption string
	// Shades are SVG paths, from the least covered cells to the most.
	Shades [3]string
}

// Maps draws the targets in the order of their names, as the data set's record spells them.
func (c *Coverage) Maps(names []string) (list []Map) {
	for _, name := range append(slices.Clone(names), "") {
		cells := c.cells[text.Fold(name)]
		if cells == nil || len(list) == maxMaps {
			continue
		}
		var most int32
		for _, row := range cells {
			most = max(most, slices.Max(row[:]))
		}
		chart := Map{Caption: "Footprints on " + cmp.Or(name, "an unnamed target") + ", up to " + wording.Number(int(most)) + " in a 5° cell"}
		for shade := range chart.Shades {
			chart.Shades[shade] = cellPath(cells, func(count int32) bool {
				return count > 0 && int(3*math.Log(float64(count))/math.Log(float64(most)+1)) == shade
			})
		}
		list = append(list, chart)
	}
	return list
}

func cellPath(cells *[mapRows][mapColumns]int32, wanted func(count int32) bool) string {
	var path strings.Builder
	for row := range cells {
		for column := 0; column < mapColumns; column++ {
			first := column
			for column < mapColumns && wanted(cells[row][column]) {
				column++
			}
			if width := (column - first) * cellSize; width > 0 {
				fmt.Fprintf(&path, "M%d %dh%dv%dh-%dz", first*cellSize, row*cellSize, width, cellSize, width)
			}
		}
	}
	return path.String()
}
