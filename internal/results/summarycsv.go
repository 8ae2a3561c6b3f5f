package results

import (
	"encoding/json"
	"io"
	"slices"
)

// writeSummaryCSV flattens the JSON form of the runs, so the two files cannot drift apart. Swept values
// take a column each, and a nested field such as delay_ms.mean becomes delay_ms_mean.
func writeSummaryCSV(out io.Writer, runs []Run) error {
	var columns []string
	rows := make([]map[string]string, len(runs))
	for i, run := range runs {
		rows[i] = map[string]string{}
		add := func(column, cell string) {
			if !slices.Contains(columns, column) {
				columns = append(columns, column)
			}
			rows[i][column] = cell
		}
		text, err := json.Marshal(run)
		if err != nil {
			return err
		}
		if err := flatten("", text, &run, add); err != nil {
			return err
		}
	}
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

func flatten(column string, value json.RawMessage, run *Run, add func(column, cell string)) error {
	switch {
	case column == "params":
		for i, param := range run.Params {
			// A swept seed is only the first of its repeats, and the run's own has that column.
			if param.Key != "seed" {
				add(param.Key, QuoteText(run.Labels[i]))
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
