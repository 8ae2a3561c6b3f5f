package results

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"math"
	"reflect"
	"slices"
	"strings"

	"github.com/ndnemu/ndnemu/internal/output/metrics"
)

// Value gives a metric of the run in the unit in which it is shown. It is NaN where the metric is undefined,
// or where the run was stored before the metric existed.
func (r *Run) Value(m *metrics.Metric) float64 { return m.InUnit(r.Stored(m)) }

// Stored is like Value, but in the unit of summary.json: a percentage is a fraction.
func (r *Run) Stored(m *metrics.Metric) float64 { return m.Value(r.stored) }

// Named is like Stored for a column of summary.csv, which need not be in the table of metrics.
func (r *Run) Named(column string) float64 {
	for _, m := range metrics.Table() {
		if m.Name == column {
			return r.Stored(m)
		}
	}
	return r.storedAs(column)
}

func (r *Run) stored(m *metrics.Metric) float64 { return r.storedAs(m.Name) }

func (r *Run) storedAs(column string) float64 {
	if value, found := r.Counted[column]; found {
		return value
	}
	if counter, own := strings.CutPrefix(column, metrics.OwnPrefix); own {
		if value, found := r.Counters[counter]; found {
			return float64(value)
		}
	}
	index, found := numberFields[column]
	if !found {
		return math.NaN()
	}
	field, err := reflect.ValueOf(r).Elem().FieldByIndexErr(index)
	switch {
	case err != nil: // it is in a part that this run lacks, such as Files
		return math.NaN()
	case field.CanInt():
		return float64(field.Int())
	}
	return field.Float()
}

// numberFields finds the numbers in a Run by their columns in summary.csv, such as delay_ms_mean.
var numberFields = numbersIn(reflect.TypeFor[Run]())

func numbersIn(t reflect.Type) map[string][]int {
	found := map[string][]int{}
	for _, field := range reflect.VisibleFields(t) {
		name, _, _ := strings.Cut(field.Tag.Get("json"), ",")
		inner := field.Type
		if inner.Kind() == reflect.Pointer {
			inner = inner.Elem()
		}
		switch kind := inner.Kind(); {
		case kind == reflect.Int || kind == reflect.Int64 || kind == reflect.Float64:
			found[name] = field.Index
		case kind == reflect.Struct && !field.Anonymous:
			for column, index := range numbersIn(inner) {
				found[name+"_"+column] = slices.Concat(field.Index, index)
			}
		}
	}
	return found
}

// fieldless lists the metrics that a run keeps in Counted.
func fieldless() []*metrics.Metric {
	return slices.DeleteFunc(slices.Clone(metrics.Table()), func(m *metrics.Metric) bool { return numberFields[m.Name] != nil })
}

// SetCounted fills in Counted, once the fields are set. An undefined value is stored as 0, as in the fields.
func (r *Run) SetCounted(counters *metrics.Counters) {
	r.Counted = map[string]float64{}
	for _, m := range fieldless() {
		value := m.Value(func(source *metrics.Metric) float64 {
			if source.Merge != metrics.NotCounted {
				return float64(counters.Count(source))
			}
			return r.stored(source)
		})
		if math.IsNaN(value) {
			value = 0
		}
		r.Counted[m.Name] = value
	}
}

// runFields is Run without its methods, so that encoding it does not call them again.
type runFields Run

// MarshalJSON writes the fields, then Counted in the order of the table, then the Additions.
func (r Run) MarshalJSON() ([]byte, error) {
	fields, fieldsErr := json.Marshal(runFields(r))
	middle, middleErr := marshalCounted(r.Counted)
	additions, additionsErr := json.Marshal(r.Additions)
	if err := errors.Join(fieldsErr, middleErr, additionsErr); err != nil {
		return nil, err
	}
	return joinObjects(fields, middle, additions), nil
}

func marshalCounted(values map[string]float64) ([]byte, error) {
	var counted Params
	for _, m := range fieldless() {
		if value, found := values[m.Name]; found {
			text, err := json.Marshal(value)
			if err != nil {
				return nil, err
			}
			counted = append(counted, Param{m.Name, text})
		}
	}
	return json.Marshal(counted)
}

// joinObjects makes one JSON object of the members of several.
func joinObjects(objects ...[]byte) []byte {
	var members [][]byte
	for _, object := range objects {
		if inner := object[1 : len(object)-1]; len(inner) > 0 {
			members = append(members, inner)
		}
	}
	return slices.Concat([]byte("{"), bytes.Join(members, []byte(",")), []byte("}"))
}

// UnmarshalJSON reads what MarshalJSON wrote, in this release or an earlier one.
func (r *Run) UnmarshalJSON(text []byte) (err error) {
	if err := cmp.Or(json.Unmarshal(text, (*runFields)(r)), json.Unmarshal(text, &r.Additions)); err != nil {
		return err
	}
	r.Counted, err = unmarshalCounted(text)
	return err
}

func unmarshalCounted(text []byte) (map[string]float64, error) {
	var members map[string]json.RawMessage
	if err := json.Unmarshal(text, &members); err != nil {
		return nil, err
	}
	counted := map[string]float64{}
	for _, m := range fieldless() {
		if member, found := members[m.Name]; found {
			var value float64
			if err := json.Unmarshal(member, &value); err != nil {
				return nil, fmt.Errorf("%s: %w", m.Name, err)
			}
			counted[m.Name] = value
		}
	}
	return counted, nil
}

// ownMetrics are those of the policies' own counters, by name. A run whose policies lack one leaves it undefined.
func ownMetrics(runs []Run) (own []*metrics.Metric) {
	counters := map[string]int64{}
	for i := range runs {
		maps.Copy(counters, runs[i].Counters)
	}
	for _, counter := range slices.Sorted(maps.Keys(counters)) {
		own = append(own, metrics.Own(counter))
	}
	return own
}

// Columns lists the metrics that a comparison of these runs shows. When reads the terminal's or the
// report's rule from a metric.
func Columns(runs []Run, when func(*metrics.Metric) metrics.Shown) []*metrics.Metric {
	return slices.DeleteFunc(slices.Concat(metrics.Table(), ownMetrics(runs)), func(m *metrics.Metric) bool {
		return when(m) == metrics.Never || !slices.ContainsFunc(runs, func(r Run) bool {
			if m.Unlike != nil && r.Value(m) == r.Value(m.Unlike) || m.Matters != nil && !m.Matters(r.Stored) {
				return false
			}
			return (m.Placement == "" || m.Placement == r.Placement) && (when(m) == metrics.Always || math.Abs(r.Value(m)) > 0)
		})
	})
}
