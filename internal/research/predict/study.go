package predict

import (
	"context"
	"slices"

	"github.com/ndnemu/ndnemu/internal/output/results"
	"github.com/ndnemu/ndnemu/internal/study"
)

// Forecast is what the models say of one run of a study.
type Forecast struct {
	ID          string         `json:"id"`
	Seed        uint64         `json:"seed"`
	Params      results.Params `json:"params"`
	Predictions []Prediction   `json:"predictions"`
	NoModel     string         `json:"no_model,omitempty"`

	// Named has only the fields that name the run in a table.
	Named results.Run `json:"-"`
}

// Doubted reports whether a model warns that it does not apply well.
func (r Forecast) Doubted() bool {
	return slices.ContainsFunc(r.Predictions, func(p Prediction) bool { return len(p.Warnings) > 0 })
}

// Study predicts every run of a study. A run to which no model applies is no error.
func Study(ctx context.Context, prepared *study.Prepared) ([]Forecast, error) {
	var runs []Forecast
	for index, planned := range prepared.Runs {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		compiled, _, err := prepared.Plan(index)
		if err != nil {
			return nil, err
		}
		routers := &planned.Scenario.Routers
		named := results.Run{Point: planned.Point, Placement: routers.Placement.Name, Eviction: routers.Eviction.Name}
		for _, param := range planned.Params {
			named.Params, named.Labels = append(named.Params, results.Param{Key: param.Key, Value: param.Value}), append(named.Labels, param.Label)
		}
		run := Forecast{ID: planned.ID, Seed: planned.Scenario.Seed, Params: named.Params, Named: named}
		if run.Predictions, err = Run(compiled); err != nil {
			run.Predictions, run.NoModel = []Prediction{}, err.Error()
		}
		runs = append(runs, run)
	}
	return runs, nil
}
