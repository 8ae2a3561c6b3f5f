package cli

import (
	"encoding/json"
	"fmt"
	"strconv"

	"github.com/spf13/cobra"

	"github.com/ndnemu/ndnemu/internal/research/discover"
	"github.com/ndnemu/ndnemu/internal/research/discover/classify"
)

func confusionCommand(c *console) *cobra.Command {
	var experiment discover.Experiment
	var asJSON bool
	command := &cobra.Command{
		Use:   "confusion [TOPOLOGY]",
		Short: "Measure how often discovery is right",
		Long: "Probe eight mechanisms with many seeds, by hop counts and by delays, with and without cross traffic, and print\n" +
			"the confusion matrices. It uses a line of ten routers, and also random paths of a topology file if one is given.",
		Example: "  ndnemu discover confusion\n  ndnemu discover confusion 7018.r0.txt",
		Args:    cobra.MaximumNArgs(1),
		RunE: func(command *cobra.Command, args []string) error {
			if len(args) > 0 {
				experiment.Topology = args[0]
			}
			matrices, err := experiment.Measure(command.Context())
			if err != nil {
				return err
			}
			if asJSON {
				return json.NewEncoder(c.out).Encode(map[string][]discover.Matrix{"matrices": matrices})
			}
			c.printMatrices(matrices)
			return nil
		},
	}
	addProbeFlags(command, &experiment.Probe)
	command.Flags().Uint64Var(&experiment.FirstSeed, "first-seed", discover.HeldOutSeed, "the first of the seeds")
	command.Flags().IntVar(&experiment.Seeds, "seeds", discover.HeldOutSeeds, "seeds for each mechanism and condition")
	command.Flags().BoolVar(&asJSON, "json", false, "print the matrices as JSON")
	return command
}

func (c *console) printMatrices(matrices []discover.Matrix) {
	answers := []string{
		classify.LCE, classify.LCD, classify.Label, classify.Prob, classify.ProbCacheWeight, classify.ProbCacheInv,
		discover.Undecided, classify.Unknown,
	}
	summary := [][]string{{"topology", "cross traffic", "signal", "right", "unsure", "wrong", "right %", "worst p error"}}
	for _, matrix := range matrices {
		c.printf("%s, %s, %s\n", matrix.Topology, matrix.Traffic, matrix.Signal)
		rows := [][]string{append([]string{"truth \\ verdict"}, answers...)}
		for _, row := range matrix.Rows {
			cells := []string{row.Mechanism}
			for _, answer := range answers {
				cells = append(cells, countOrDot(row.Answers[answer]))
			}
			rows = append(rows, cells)
		}
		c.printRows(rows)
		c.printf("\n")
		total := matrix.Total()
		summary = append(summary, []string{
			matrix.Topology, string(matrix.Traffic), string(matrix.Signal),
			strconv.Itoa(total.Right), strconv.Itoa(total.Unsure), strconv.Itoa(total.Wrong),
			fmt.Sprintf("%.1f", 100*float64(total.Right)/float64(total.Trials())), fmt.Sprintf("%.3f", total.WorstP),
		})
	}
	c.printRows(summary)
}
