package trace

import (
	"errors"
	"io"
	"strings"

	"github.com/ndnemu/ndnemu/internal/input/table"
)

// webcachesim's "time id size", which LRB's traces follow with further fields.
var webcachesimFormat = format{name: "webcachesim", fits: fitsWebcachesim, open: openWebcachesim}

const webcachesimWidth = 3

// fitsWebcachesim judges the first rows. Many other layouts are three numbers too, so unless a key or a
// heading says that the second is the name, sizeCheck goes on to look at the sizes.
func fitsWebcachesim(s *source) bool {
	t := s.guessed
	shaped := t.Separator == table.Spaces && t.Width >= webcachesimWidth || t.Separator == '\t' && t.Width == webcachesimWidth && t.Header.Line == 0
	rows := t.Below(t.Header.Line)
	if !s.tabular || !shaped || !table.Mostly(rows, 0, isValue) || !table.Mostly(rows, 2, isValue) {
		return false
	}
	c, err := s.tableColumns(t)
	if err != nil || c.name != noColumn || c.time > 0 || c.client == 0 || c.client == 1 {
		return err == nil && c.name == 1 && c.time <= 0 && c.client != 0
	}
	// A scenario that replays the times vouches for them, in whatever order they are.
	return (s.job.NeedTimes || startsWithTimes(rows)) && hasSizes(rows, t.Width)
}

func startsWithTimes(rows []table.Sampled) bool {
	falls, previous := 0, instant{}
	for _, row := range rows {
		at, _ := (&timeParser{decimalComma: true}).parse([]byte(row.Cells[0]))
		if at.whole < previous.whole {
			falls++
		}
		previous = at
	}
	return mostlyInOrder(falls, len(rows))
}

func hasSizes(rows []table.Sampled, width int) bool {
	// A petabyte is no size, but may be a hashed id. A 0 or a fraction is no id, but a later field may be.
	isSize := func(cell string) bool {
		size, ok := parseFloat(cell, true)
		return ok && size.whole >= 0 && size.whole < 1e15 && (width == webcachesimWidth || size.whole > 0 && size.billionths == 0)
	}
	return table.Mostly(rows, 2, isSize)
}

func openWebcachesim(s *source) (rowReader, error) {
	layout := s.guessed
	if layout.Separator != '\t' || !s.tabular || layout.Width != webcachesimWidth {
		layout, _ = s.guessTable(table.Spaces)
	}
	layout.Width = max(layout.Width, webcachesimWidth)
	c, err := s.tableColumns(layout)
	if err != nil {
		return nil, err
	}
	inDoubt := s.guessing() && c.name == noColumn && !table.Mostly(layout.Rows, 1, isURL)
	if c.name == noColumn || s.spec.NameColumn == "" && !hasSecondColumn(layout) {
		c.name = 1
	}
	requests, err := readWebcachesim(s, s.tableRows(layout), c)
	if err != nil || !inDoubt {
		return requests, err
	}
	check := &sizeCheck{source: s, rows: requests, sizes: map[key]int64{}, ofID: map[key]int{}, ofSize: map[int64]int{}}
	for column := webcachesimWidth; column < layout.Width; column++ {
		check.extraFields = check.extraFields || s.distinctIn(column) > 1
	}
	return check.next, nil
}

func isURL(cell string) bool { return strings.HasPrefix(cell, "/") || strings.Contains(cell, "://") }

// readWebcachesim takes the time and the size from their usual places, unless the scenario has moved a column.
func readWebcachesim(s *source, rows *table.Reader, c columns) (rowReader, error) {
	if c.name == 1 && c.time == noColumn && c.client != 0 {
		c.time = 0
	}
	if c.name == 1 && c.time == 0 && c.client != 2 && s.spec.SizeColumn == "" {
		c.size = 2
	}
	width := max(webcachesimWidth, 1+max(c.name, c.time, c.client))
	if s.spec.SizeColumn != "" {
		width = max(width, 1+c.size)
	}
	return s.readCells(func() (table.Row, error) {
		row, err := rows.Next()
		switch {
		case err != nil:
		case len(row.Cells) < width:
			err = s.wrongWidth(row, width)
		case c.size == 2 && !isWhole(row.Cells[2]) && !isValue(string(row.Cells[2])):
			err = s.malformed(row.Line, "write time, id and size", "the size %s is not a number", quote(row.Cells[2]))
		}
		return row, err
	}, c, true)
}

// sizeCheck confirms the guess by what only "id size" has: an id that comes again has the same size.
// In "time client id" it does not.
type sizeCheck struct {
	*source
	rows        rowReader
	extraFields bool // that vary, and so might hold the names

	sizes                  map[key]int64 // nil once the verdict is given
	ofID                   map[key]int   // requests
	ofSize                 map[int64]int
	read, repeats, changes int
	firstSize              int64
	sizesVary              bool
}

const sizeCheckRows = 100_000

func (c *sizeCheck) next() (*row, error) {
	r, err := c.rows()
	if c.sizes == nil {
		return r, err
	}
	if err == nil {
		c.watch(r)
	}
	if c.read < sizeCheckRows && !errors.Is(err, io.EOF) {
		return r, err
	}
	drawnSizes := hasFavourite(c.ofID, c.read, 4) && !hasFavourite(c.ofSize, c.read, 2)
	c.sizes, c.ofID, c.ofSize = nil, nil, nil
	const remedy = "set name_column to the number of the column with the names, or format: webcachesim if the columns are time, id and size"
	switch {
	case 3*c.changes > c.repeats && drawnSizes: // as a generator writes that draws a size for each request
		c.warn("the names are taken from column 2, as only it has popular values, but their sizes change in %d of %s; %s", c.changes, countOf(c.repeats, "repeat"), remedy)
	case 3*c.changes > c.repeats:
		return r, c.fault(c.head[0].Number, remedy, "cannot tell which column holds the names: the third is no size of the second, as it changes in %d of %s", c.changes, countOf(c.repeats, "repeat"))
	case c.extraFields && !c.sizesVary && c.repeats > 0 && c.firstSize < 10:
		return r, c.fault(c.head[0].Number, remedy, "cannot tell which column holds the names: the third is always %d, which may be a flag and no size", c.firstSize)
	}
	return r, err
}

func (c *sizeCheck) watch(r *row) {
	if c.read++; c.read == 1 {
		c.firstSize = r.size
	}
	k := keyOf(r.name)
	c.ofID[k]++
	c.ofSize[r.size]++
	if earlier, seen := c.sizes[k]; seen {
		if c.repeats++; earlier != r.size {
			c.changes++
		}
	}
	c.sizes[k], c.sizesVary = r.size, c.sizesVary || r.size != c.firstSize
}

// hasFavourite reports whether a value comes so many times as often as the mean, by more than chance would give.
func hasFavourite[Value comparable](counts map[Value]int, total, times int) bool {
	const chance = 8
	for _, count := range counts {
		if count > times*total/len(counts)+chance {
			return true
		}
	}
	return false
}
