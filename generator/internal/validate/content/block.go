package content

import (
	"bytes"
	"iter"
	"slices"

	"github.com/pdssite/pdssite/internal/pds4/table"
	"github.com/pdssite/pdssite/internal/pds4/value"
)

// A long table is screened in blocks of records, a column at a time. Screening reports
// nothing: it only finds the records and columns that need the careful check.

const (
	// manyValues is the size of a table below which screening costs more than it saves.
	manyValues = 4096
	// longestPause is how many records may go by between attempts at screening a table for which it does not pay.
	longestPause = 50_000
)

// screening is the state of that work.
type screening struct {
	block   table.Block
	cells   table.Cells
	shapes  *shapes
	numbers []float64
	trial   trial
	// doubted marks the records of the block that may have a fault, in one of the faulty columns.
	doubted []bool
	faulty  []int
	// doubts counts the cells of the column at hand that have marked their records.
	doubts int
	// closeLooks counts the block's trials, and the careful checks that it calls for.
	closeLooks int
}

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
	c.shapes.forget()
	c.block.Reset(&c.rows)
	return true
}

// doubtfulRecords moves to each record that may have a fault, or to every one if
// asked, and yields the columns in which the fault may lie.
func (c *Checker) doubtfulRecords(every bool, maxLength int) iter.Seq[[]int] {
	return func(yield func([]int) bool) {
		screens, block := c.planScreening(), &c.block
		for pause := 0; ; pause = min(2*pause+1, longestPause) {
			for screens && block.Load() {
				c.screen()
				endsWell := c.layout.Kind == table.Binary || block.Ending == c.layout.LineEnd
				if !c.visitBlock(every || !endsWell || maxLength > 0 && block.Longest > maxLength, yield) {
					return
				}
				if c.closeLooks > block.Records*len(c.needed)*3/4 {
					break // screening did not pay
				}
				pause = 0
			}
			for range pause + 1 {
				if !c.rows.Next() || !yield(c.needed) {
					return
				}
			}
		}
	}
}

// visitBlock yields for the doubted records of the block, or for every one, and moves to its end.
func (c *Checker) visitBlock(every bool, yield func([]int) bool) bool {
	for record := 0; record < c.block.Records && (every || len(c.faulty) > 0); record++ {
		var columns []int
		if c.doubted[record] {
			columns = c.faulty
		} else if !every {
			continue
		}
		c.block.SkipTo(record)
		if !c.rows.Next() || !yield(columns) {
			return false
		}
	}
	c.block.SkipTo(c.block.Records)
	return true
}

func (c *Checker) screen() {
	c.doubted = append(c.doubted[:0], make([]bool, c.block.Records)...)
	c.faulty, c.closeLooks = c.faulty[:0], 0
	for _, column := range c.needed {
		check := &c.fields[c.layout.Columns[column].Field.Position]
		c.block.Column(&c.cells, column, c.Every)
		c.doubts = 0
		if check.IsBinary() {
			c.screenBinary(check)
		} else {
			c.screenText(check)
		}
		if c.doubts > 0 {
			c.faulty, c.closeLooks = append(c.faulty, column), c.closeLooks+c.doubts
		}
	}
}

func (c *Checker) screenBinary(check *fieldCheck) {
	if !check.isPlainNumber {
		for at := range c.cells.Count {
			c.try(check, at)
		}
		return
	}
	c.numbers = slices.Grow(c.numbers[:0], c.cells.Count)[:c.cells.Count]
	c.cells.Floats(c.numbers, &check.Type)
	for at, number := range c.numbers {
		if !check.isSafe(number) {
			c.try(check, at)
		}
	}
}

func (c *Checker) screenText(check *fieldCheck) {
	c.screenShapes(check)
	if check.isTime {
		c.screenTimes(check)
	}
	if len(check.limits) > 0 {
		c.screenLimits(check)
	}
}

// screenShapes leaves to the later steps only the cells with a shape. The others have had their whole trial.
func (c *Checker) screenShapes(check *fieldCheck) {
	shapes, cells := c.shapes, &c.cells
	shapes.begin(cells.Count)
	for at := shapes.skipKnown(check, cells, 0); at < cells.Count; at = shapes.skipKnown(check, cells, at+1) {
		shapes.ofCells[at] = noShape
		raw, _, _ := c.block.Unquote(cells.At(at))
		if c.try(check, at) && !c.trial.excused && check.speaksForShape(value.Trim(raw)) {
			shapes.learn(check, cells.At(at))
		}
	}
}

func (c *Checker) screenLimits(check *fieldCheck) {
	shapes, cells := c.shapes, &c.cells
	if check.Kind == value.Real {
		shapes.addExponents(cells)
	}
	var passed []byte // mostly a special constant, which may fill much of the column
	for at := shapes.skipSafe(cells, 0); at < cells.Count; at = shapes.skipSafe(cells, at+1) {
		switch text := cells.At(at); {
		case bytes.Equal(text, passed):
		case check.isSafeText(text):
			shapes.widen(&shapes.spans[shapes.ofCells[at]], check, text)
		case c.try(check, at):
			passed = text
		}
	}
}

func (c *Checker) screenTimes(check *fieldCheck) {
	for at, shape := range c.shapes.ofCells {
		if shape != noShape && !isOrdinaryTime(c.cells.At(at)) {
			c.try(check, at)
		}
	}
}

// try reports whether the careful check finds no fault in a cell, and otherwise marks its record.
// Where many cells have failed, it does not spend a trial on the next.
func (c *Checker) try(check *fieldCheck, at int) bool {
	const fewDoubts = 4
	raw, quoting, isRegular := c.block.Unquote(c.cells.At(at))
	if !isRegular {
		c.block.Cut(c.cells.Record(at))
		return false
	}
	if c.doubts < fewDoubts+at/4 {
		c.closeLooks++
		c.trial = trial{running: true}
		c.checkValue(check, cell{raw: raw, quoting: quoting})
		c.trial.running = false
		if !c.trial.failed {
			return true
		}
	}
	c.doubted[c.cells.Record(at)] = true
	c.doubts++
	return false
}
