package results

import (
	"cmp"
	"encoding/csv"
	"encoding/json"
	"errors"
	"io"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/ndnemu/ndnemu/internal/output/metrics"
)

// Group is the outcome of one client group's requests. Its fields mean what those of Run do.
type Group struct {
	Name            string  `json:"name"`
	Requests        int64   `json:"requests"`
	FromCache       int64   `json:"from_cache"`
	FromProducer    int64   `json:"from_producer"`
	Failed          int64   `json:"failed"`
	HitRatio        float64 `json:"hit_ratio"`
	MeanHops        float64 `json:"mean_hops"`
	DelayMillis     Delay   `json:"delay_ms"`
	Retransmissions int64   `json:"retransmissions"`
	// Counted holds, by name, the metrics that are ByGroup and have no field here.
	Counted map[string]float64 `json:"-"`
}

// OfGroup gives the run as if it had had only that group's requests. Of its metrics, read only those that are ByGroup.
func (r *Run) OfGroup(g *Group) *Run {
	return &Run{
		ID: r.ID, Seed: r.Seed, Params: r.Params, Labels: r.Labels, Point: r.Point, Placement: r.Placement, Eviction: r.Eviction,
		WarmupSeconds: r.WarmupSeconds, MeasuredSeconds: r.MeasuredSeconds,
		Requests: g.Requests, FromCache: g.FromCache, FromProducer: g.FromProducer, Failed: g.Failed, HitRatio: g.HitRatio,
		MeanHops: g.MeanHops, DelayMillis: g.DelayMillis, Retransmissions: g.Retransmissions, Counted: g.Counted,
	}
}

// AddGroup appends a group whose fields are set, and fills in its Counted.
func (r *Run) AddGroup(g Group, counters *metrics.Counters) {
	own := r.OfGroup(&g)
	own.SetCounted(counters)
	for _, m := range fieldless() {
		if !m.ByGroup {
			delete(own.Counted, m.Name)
		}
	}
	g.Counted = maps.Collect(maps.All(own.Counted)) // a map does not shrink
	r.Groups = append(r.Groups, g)
}

// groupFields is Group without its methods.
type groupFields Group

// MarshalJSON writes the fields, then Counted in the order of the table.
func (g Group) MarshalJSON() ([]byte, error) {
	fields, fieldsErr := json.Marshal(groupFields(g))
	counted, countedErr := marshalCounted(g.Counted)
	if err := errors.Join(fieldsErr, countedErr); err != nil {
		return nil, err
	}
	return joinObjects(fields, counted), nil
}

// UnmarshalJSON reads what MarshalJSON wrote.
func (g *Group) UnmarshalJSON(text []byte) (err error) {
	g.Counted, err = unmarshalCounted(text)
	return cmp.Or(err, json.Unmarshal(text, (*groupFields)(g)))
}

// groupColumns are the numbers of a group, named as in summary.csv.
func groupColumns() []string {
	columns := []string{"requests", "from_cache", "from_producer", "failed", "hit_ratio", "mean_hops",
		"delay_ms_mean", "delay_ms_p50", "delay_ms_p95", "delay_ms_p99", "delay_ms_max", "retransmissions"}
	for _, m := range fieldless() {
		if m.ByGroup {
			columns = append(columns, m.Name)
		}
	}
	return columns
}

// WriteGroupsCSV writes a row for each client group of the run.
func (r *Run) WriteGroupsCSV(out io.Writer) error {
	return Listing{Runs: []Run{*r}}.writeGroups(out, nil)
}

// WriteGroupsCSV writes a row for each client group of each run.
func (l Listing) WriteGroupsCSV(out io.Writer) error { return l.writeGroups(out, l.leadingColumns()) }

func (l Listing) writeGroups(out io.Writer, leading []string) error {
	// The writer remembers a failure until it is flushed.
	writer, columns := csv.NewWriter(out), groupColumns()
	var record []string
	for _, column := range slices.Concat(leading, []string{"name"}, columns) {
		record = append(record, QuoteText(column))
	}
	_ = writer.Write(record)
	for index := range l.Runs {
		run, cells := &l.Runs[index], l.leadingCells(index)
		for i, column := range leading {
			record[i] = cells[column]
		}
		for i := range run.Groups {
			own := run.OfGroup(&run.Groups[i])
			record = append(record[:len(leading)], QuoteText(run.Groups[i].Name))
			for _, column := range columns {
				record = append(record, FormatNumber(own.cell(column)))
			}
			_ = writer.Write(record)
		}
	}
	writer.Flush()
	return writer.Error()
}

// cell is the stored value of a column, or NaN for a mean of nothing.
func (r *Run) cell(column string) float64 {
	if i := slices.IndexFunc(metrics.Table(), func(m *metrics.Metric) bool { return m.Name == column }); i >= 0 {
		return r.Stored(metrics.Table()[i])
	}
	if strings.HasPrefix(column, "delay_ms") && r.FromCache+r.FromProducer == 0 {
		return math.NaN()
	}
	return r.storedAs(column)
}

// FormatNumber writes a cell of a CSV file in full. NaN is an empty cell.
func FormatNumber(value float64) string {
	if math.IsNaN(value) {
		return ""
	}
	return strconv.FormatFloat(value, 'f', -1, 64)
}
