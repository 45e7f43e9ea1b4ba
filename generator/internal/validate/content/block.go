package content

import (
	"iter"
	"math"

	"github.com/pdssite/pdssite/internal/pds4/table"
	"github.com/pdssite/pdssite/internal/pds4/value"
)

// A long table is screened in blocks of records, a column at a time. Screening reports
// nothing: it only finds the columns that need to be checked record by record.

// manyValues is the size of a table below which screening costs more than it saves.
const manyValues = 1 << shapeBits

// trial is the outcome of checking one value without reporting its faults.
type trial struct {
	running bool
	// excused says that a fault was forgiven because the value is a special constant.
	failed, excused bool
}

// planScreening reports whether the table is to be screened.
func (c *Checker) planScreening() bool {
	if c.unscreened || c.layout.Records*int64(len(c.layout.Columns)) < manyValues {
		return false
	}
	if c.shapes == nil {
		c.shapes = new(shapes)
	}
	clear(c.shapes[:])
	c.block.Reset(&c.rows)
	return true
}

// doubtfulRecords moves to each record that may have a fault, or to every one if
// asked, and yields the columns in which the fault may lie.
func (c *Checker) doubtfulRecords(every bool, maxLength int) iter.Seq[[]int] {
	return func(yield func([]int) bool) {
		screens, block := c.planScreening(), &c.block
		for {
			columns, records := c.needed, 1
			if screens && block.Load() {
				columns, records = c.screen(), block.Records
				endsWell := c.layout.Kind == table.Binary || block.Ending == c.layout.LineEnd
				if len(columns) == 0 && !every && endsWell && (maxLength <= 0 || block.Longest <= maxLength) {
					block.Skip()
					continue
				}
			}
			for range records {
				if !c.rows.Next() || !yield(columns) {
					return
				}
			}
		}
	}
}

// screen returns the columns that have a fault in the block.
func (c *Checker) screen() []int {
	c.faulty = c.faulty[:0]
	for _, column := range c.needed {
		if !c.isSoundColumn(column) {
			c.faulty = append(c.faulty, column)
		}
	}
	return c.faulty
}

func (c *Checker) isSoundColumn(column int) bool {
	check, cells := &c.fields[c.layout.Columns[column].Field.Position], c.block.Column(column, c.Every)
	if check.IsBinary() {
		return c.passEach(check, &cells, check.isSafeBinary)
	}
	return c.hasSoundShapes(check, &cells) &&
		(!check.isTime || c.passEach(check, &cells, isOrdinaryTime)) &&
		(len(check.limits) == 0 || c.passEach(check, &cells, check.isSafeText))
}

func (c *Checker) hasSoundShapes(check *fieldCheck, cells *table.Cells) bool {
	for from := 0; ; {
		at, unknown, place := c.shapes.skipKnown(check, cells, from)
		if at == cells.Count {
			return true
		}
		if !c.passesTrial(check, cells.At(at)) {
			return false
		}
		if raw, _ := c.block.Unquote(cells.At(at)); place != nil && !c.trial.excused && check.speaksForShape(value.Trim(raw)) {
			*place = unknown
		}
		from = at + 1
	}
}

// passEach reports whether every cell passes a quick test, or else its trial.
func (c *Checker) passEach(check *fieldCheck, cells *table.Cells, isPlain func([]byte) bool) bool {
	for at := range cells.Count {
		if text := cells.At(at); !isPlain(text) && !c.passesTrial(check, text) {
			return false
		}
	}
	return true
}

func (check *fieldCheck) isSafeBinary(raw []byte) bool {
	return check.isPlainNumber && check.isSafe(check.Float(raw))
}

// isSafeText reports whether text of a sound shape is a number that no limit is near.
func (check *fieldCheck) isSafeText(text []byte) bool {
	switch word, ok := check.Plain(text); {
	case !ok:
		return check.isSafe(check.Stored(text).Float())
	case check.Kind == value.Real:
		return check.isSafe(math.Float64frombits(word))
	default:
		return check.isSafe(float64(int64(word)))
	}
}

// passesTrial reports whether the careful check finds no fault in a cell of the block.
func (c *Checker) passesTrial(check *fieldCheck, text []byte) bool {
	raw, quoting := c.block.Unquote(text)
	c.trial = trial{running: true}
	c.checkValue(check, cell{raw: raw, quoting: quoting})
	c.trial.running = false
	return !c.trial.failed
}
