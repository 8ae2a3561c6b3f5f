package cli

import (
	"fmt"
	"log/slog"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/ndnemu/ndnemu/internal/output/metrics"
	"github.com/ndnemu/ndnemu/internal/output/results"
	"github.com/ndnemu/ndnemu/internal/research/predict"
)

func init() { commands = append(commands, predictCommand) }

func predictCommand(c *console) *cobra.Command {
	var flags scenarioFlags
	var asJSON bool
	command := &cobra.Command{
		Use:     "predict SCENARIO",
		Short:   "Give the analytical hit ratio and hop count of a scenario, without running it",
		Example: "  ndnemu predict examples/rezazad-sla.yaml\n  ndnemu predict examples/grid30.yaml --set routers.capacity=500 --json",
		RunE: func(command *cobra.Command, args []string) error {
			prepared, err := flags.prepare(command.Context(), args[0])
			if err != nil {
				return err
			}
			defer prepared.Close()
			logNotes(prepared)
			runs, err := predict.Study(command.Context(), prepared)
			if err != nil {
				return err
			}
			if slices.ContainsFunc(runs, predict.Forecast.Doubted) {
				slog.Warn("a model does not apply well to this scenario, and a run may be far from it; see the warnings with the predictions")
			}
			if !asJSON {
				c.printPredictions(runs)
				return nil
			}
			return results.AsJSON(predictedStudy{results.Version, runs})(c.out)
		},
	}
	flags.addTo(command)
	command.Flags().BoolVar(&asJSON, "json", false, "print every run, with each router, as JSON")
	return command
}

type predictedStudy struct {
	Version int                `json:"version"`
	Runs    []predict.Forecast `json:"runs"`
}

// printPredictions prints a row for each model of each combination of swept values.
func (c *console) printPredictions(runs []predict.Forecast) {
	header, _ := pointLabels(&runs[0].Named)
	header = append(header, "model", "hit rate %", "hops")
	reserves := slices.ContainsFunc(runs, func(run predict.Forecast) bool {
		return len(run.Predictions) > 0 && run.Predictions[0].Reservations != nil
	})
	if reserves {
		header = append(header, "reserved hops", "other hops", "other, unreserved", "extra capacity")
	}
	rows := [][]string{header}
	var remarks footnotes
	for len(runs) > 0 {
		repeats := 1
		for repeats < len(runs) && runs[repeats].Named.Point == runs[0].Named.Point {
			repeats++
		}
		point := runs[:repeats]
		runs = runs[repeats:]
		_, labels := pointLabels(&point[0].Named)
		if i := slices.IndexFunc(point, func(run predict.Forecast) bool { return run.NoModel != "" }); i >= 0 {
			rows = append(rows, append(labels, "none"+remarks.mark("No model applies: "+point[i].NoModel), "-", "-"))
			continue
		}
		for model := range point[0].Predictions {
			cells := predictionCells(point, model)
			cells[0] += remarks.mark(warningsOf(point, model)...)
			rows = append(rows, slices.Concat(labels, cells))
		}
	}
	c.printRows(rows)
	slog.Info("the models leave out losses, queues and PIT aggregation")
	for i, remark := range remarks {
		c.printf("\n(%d) %s.", i+1, remark)
	}
	c.printf("%s", strings.Repeat("\n", min(1, len(remarks))))
}

type footnotes []string

// mark gives the numbers of some footnotes, and adds those that are new.
func (f *footnotes) mark(texts ...string) (marks string) {
	for _, text := range texts {
		if !slices.Contains(*f, text) {
			*f = append(*f, text)
		}
		marks += " (" + strconv.Itoa(slices.Index(*f, text)+1) + ")"
	}
	return marks
}

// warningsOf gives those of the seed that has most. Other seeds would repeat them with other routers' names.
func warningsOf(point []predict.Forecast, model int) (texts []string) {
	var most []string
	for _, run := range point {
		if model < len(run.Predictions) && len(run.Predictions[model].Warnings) > len(most) {
			most = run.Predictions[model].Warnings
		}
	}
	for _, warning := range most {
		texts = append(texts, "Warning: "+warning)
	}
	return texts
}

// predictionCells gives a margin only where the seeds differ in their layout or their files.
func predictionCells(point []predict.Forecast, model int) []string {
	cell := func(decimals int, value func(*predict.Prediction) float64) string {
		var values []float64
		for _, run := range point {
			if model < len(run.Predictions) {
				values = append(values, value(&run.Predictions[model]))
			}
		}
		if slices.Min(values) == slices.Max(values) {
			return fmt.Sprintf("%.*f", decimals, values[0])
		}
		return formatEstimate(metrics.Mean(values), decimals)
	}
	cells := []string{
		point[0].Predictions[model].Model,
		cell(2, func(p *predict.Prediction) float64 { return 100 * p.HitRatio }),
		cell(2, func(p *predict.Prediction) float64 { return p.MeanHops }),
	}
	if point[0].Predictions[model].Reservations == nil {
		return cells
	}
	return append(cells,
		cell(2, func(p *predict.Prediction) float64 { return p.Reservations.Reserved.MeanHops }),
		cell(2, func(p *predict.Prediction) float64 { return p.Reservations.Other.MeanHops }),
		cell(2, func(p *predict.Prediction) float64 { return p.Reservations.OtherWithout.MeanHops }),
		cell(0, func(p *predict.Prediction) float64 { return float64(p.Reservations.ExtraCapacity) }),
	)
}
