package results

import (
	"encoding/csv"
	"encoding/json"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/ndnemu/ndnemu/internal/output/metrics"
)

// Listing is the runs that a table lists.
type Listing struct {
	Runs []Run
	// Folders is nil, or names the folder of each run.
	Folders []string
}

// leadingColumns say which run a row is of.
func (l Listing) leadingColumns() []string {
	columns := []string{"id", "seed"}
	if l.Folders != nil {
		columns = slices.Insert(columns, 0, "folder")
	}
	for i := range l.Runs {
		for _, param := range l.Runs[i].Params {
			if !slices.Contains(columns, SweptColumn(param.Key)) && param.Key != "seed" {
				columns = append(columns, SweptColumn(param.Key))
			}
		}
	}
	return columns
}

// leadingCells gives the cells of those columns for the run at an index.
func (l Listing) leadingCells(index int) map[string]string {
	run := &l.Runs[index]
	cells := map[string]string{"id": QuoteText(run.ID), "seed": strconv.FormatUint(run.Seed, 10)}
	if l.Folders != nil {
		cells["folder"] = QuoteText(l.Folders[index])
	}
	for i, param := range run.Params {
		// A swept seed is only the first of its repeats, and the run's own has that column.
		if param.Key != "seed" {
			cells[SweptColumn(param.Key)] = QuoteText(run.FullLabel(i))
		}
	}
	return cells
}

// WriteSummaryCSV flattens the JSON form of the runs, so the two files cannot drift apart. Swept values
// take a column each, and a nested field such as delay_ms.mean becomes delay_ms_mean.
func (l Listing) WriteSummaryCSV(out io.Writer) error {
	columns := l.leadingColumns()
	rows := make([]map[string]string, len(l.Runs))
	for i, run := range l.Runs {
		rows[i] = l.leadingCells(i)
		add := func(column, cell string) {
			if !slices.Contains(columns, column) {
				columns = append(columns, column)
			}
			rows[i][column] = cell
		}
		run.Groups = nil // lists have no column, and this one may be long
		text, err := json.Marshal(run)
		if err == nil {
			err = flatten("", text, add)
		}
		if err != nil {
			return err
		}
	}
	last := lastColumns()
	for _, m := range ownMetrics(l.Runs) {
		last = append(last, m.Name)
	}
	slices.SortStableFunc(columns, func(a, b string) int { return slices.Index(last, a) - slices.Index(last, b) })
	records := make([][]string, 1+len(rows))
	for _, column := range columns {
		records[0] = append(records[0], QuoteText(column))
		for i, row := range rows {
			records[1+i] = append(records[1+i], row[column])
		}
	}
	return csv.NewWriter(out).WriteAll(records)
}

// lastColumns are those that the first release lacked, in the order in which they were added. They come
// after all others, even those that only later runs have, so that no column ever moves.
func lastColumns() []string {
	columns := []string{metrics.FromCacheAfterRetry.Name, "requests_wanted", "ceilings_endless_hit_ratio", "ceilings_static_hit_ratio", "ceilings_left_out"}
	for _, m := range fieldless() {
		if !slices.Contains(columns, m.Name) {
			columns = append(columns, m.Name)
		}
	}
	return columns
}

// SweptColumn is the column of a swept key in CSV files. An axis that the user named like another column,
// such as placement, becomes sweep_placement.
func SweptColumn(key string) string {
	others := strings.Fields("id point placement eviction name metric difference interval significant baseline mean baseline_mean seeds method best")
	if slices.Contains(others, key) || strings.HasPrefix(key, metrics.OwnPrefix) || numberFields[key] != nil || slices.ContainsFunc(metrics.Table(), func(m *metrics.Metric) bool { return m.Name == key }) {
		return "sweep_" + key
	}
	return key
}

func flatten(column string, value json.RawMessage, add func(column, cell string)) error {
	switch {
	case column == "params", value[0] == '[':
	case value[0] == '"':
		var text string
		if err := json.Unmarshal(value, &text); err != nil {
			return err
		}
		add(column, QuoteText(text))
	case value[0] == '{':
		var members Params
		if err := json.Unmarshal(value, &members); err != nil {
			return err
		}
		if column != "" {
			column += "_"
		}
		for _, member := range members {
			if err := flatten(column+member.Key, member.Value, add); err != nil {
				return err
			}
		}
	default:
		add(column, string(value))
	}
	return nil
}
