package results

import (
	"encoding/json"
	"errors"
	"io"
	"slices"
)

// writeSummaryCSV flattens the JSON form of the runs, so the two files cannot drift apart. Swept values
// take a column each, and a nested field such as delay_ms.mean becomes delay_ms_mean.
func writeSummaryCSV(out io.Writer, runs []Run) error {
	var columns []string
	rows := make([]map[string]string, len(runs))
	added := map[string]bool{}
	for i, run := range runs {
		rows[i] = map[string]string{}
		add := func(column, cell string) {
			if !slices.Contains(columns, column) {
				columns = append(columns, column)
			}
			rows[i][column] = cell
		}
		if err := errors.Join(cellsOf(run, &run, add), cellsOf(run.Additions, &run, func(column, _ string) { added[column] = true })); err != nil {
			return err
		}
	}
	columns = slices.Concat(
		slices.DeleteFunc(slices.Clone(columns), func(column string) bool { return added[column] }),
		slices.DeleteFunc(slices.Clone(columns), func(column string) bool { return !added[column] }))
	t := newTable(out)
	t.text(columns...).end()
	for _, row := range rows {
		for _, column := range columns {
			t.row = append(t.row, row[column])
		}
		t.end()
	}
	return t.flush()
}

func cellsOf[Part Run | Additions](part Part, run *Run, add func(column, cell string)) error {
	text, err := json.Marshal(part)
	if err != nil {
		return err
	}
	return flatten("", text, run, add)
}

func flatten(column string, value json.RawMessage, run *Run, add func(column, cell string)) error {
	switch {
	case column == "params":
		for i, param := range run.Params {
			// A swept seed is only the first of its repeats, and the run's own has that column.
			if param.Key != "seed" {
				add(param.Key, QuoteText(run.FullLabel(i)))
			}
		}
	case value[0] == '[':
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
			if err := flatten(column+member.Key, member.Value, run, add); err != nil {
				return err
			}
		}
	default:
		add(column, string(value))
	}
	return nil
}
