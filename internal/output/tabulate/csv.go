package tabulate

import (
	"encoding/csv"
	"io"
	"strconv"
	"strings"

	"github.com/ndnemu/ndnemu/internal/output/metrics"
	"github.com/ndnemu/ndnemu/internal/output/results"
)

// table writes a CSV file cell by cell.
type table struct {
	writer *csv.Writer
	row    []string
}

func newTable(out io.Writer) *table { return &table{writer: csv.NewWriter(out)} }

// header writes the names of the columns, which are separated by spaces.
func (t *table) header(columns string) { t.text(strings.Fields(columns)...).end() }

func (t *table) flush() error {
	t.writer.Flush()
	return t.writer.Error()
}

// end finishes a row. The writer remembers a failure until it is flushed.
func (t *table) end() {
	_ = t.writer.Write(t.row)
	t.row = t.row[:0]
}

func (t *table) text(values ...string) *table {
	for _, value := range values {
		t.row = append(t.row, results.QuoteText(value))
	}
	return t
}

func (t *table) ints(values ...int64) *table {
	for _, value := range values {
		t.row = append(t.row, strconv.FormatInt(value, 10))
	}
	return t
}

// floats keeps ten digits, which is more than any run measures.
func (t *table) floats(values ...float64) *table {
	for _, value := range values {
		t.row = append(t.row, strconv.FormatFloat(value, 'g', 10, 64))
	}
	return t
}

// mean leaves its cell empty when there is nothing to take the mean of.
func (t *table) mean(value float64, count int64) *table {
	if count == 0 {
		return t.text("")
	}
	return t.floats(value)
}

func (t *table) ratio(part, whole int64) *table { return t.mean(ratio(part, whole), whole) }

const outcomeColumns = " requests from_cache from_producer failed hit_ratio mean_delay_ms mean_hops "

func (t *table) outcomes(o *metrics.Outcomes) *table {
	return t.ints(o.Ended(), o.FromCache, o.FromProducer, o.Failed).ratio(o.FromCache, o.Ended()).
		mean(o.Delay.MeanMillis(o.Satisfied()), o.Satisfied()).ratio(o.Hops, o.Satisfied())
}

const trafficColumns = " interests_in interests_out data_in data_out "

func (t *table) traffic(c *metrics.Traffic) *table {
	return t.ints(c.InterestsIn, c.InterestsOut, c.DataIn, c.DataOut)
}
