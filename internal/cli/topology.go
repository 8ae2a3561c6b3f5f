package cli

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/ndnemu/ndnemu/internal/input/units"
	"github.com/ndnemu/ndnemu/internal/output/results"
	"github.com/ndnemu/ndnemu/topologies"
)

func init() { commands = append(commands, topologyCommand) }

const routersListed = 10

// topologySummary describes a file as it is, before a scenario fills in what it leaves open.
type topologySummary struct {
	Format           string   `json:"format"`
	Routers          int      `json:"routers"`
	Links            int      `json:"links"`
	Components       int      `json:"components"`
	LargestComponent int      `json:"largest_component"`
	Notes            []string `json:"notes"`
}

func topologyCommand(c *console) *cobra.Command {
	var asJSON, names bool
	var format string
	command := &cobra.Command{
		Use:   "topology FILE...",
		Short: "Say what a topology file holds, and what reading it assumed",
		Long: "Say what a topology file holds, and what reading it assumed.\n\n" +
			"The format is detected from the content, unless --format gives it. The file may be compressed.\n" +
			"Two files are the latencies and the weights of one Rocketfuel map.",
		Example: "  ndnemu topology topologies/samples/alpine.gml\n  ndnemu topology latencies.intra weights.intra --json",
		Args:    cobra.RangeArgs(1, 2),
		RunE: func(_ *cobra.Command, paths []string) error {
			graph, err := topologies.ReadFilesAs(format, paths...)
			switch {
			case err != nil:
				return err
			case names:
				c.printf("%s\n", strings.Join(routerNames(graph.Routers), "\n"))
			case asJSON:
				return results.AsJSON(summarizeTopology(graph))(c.out)
			default:
				c.describeTopology(graph)
			}
			return nil
		},
	}
	command.Flags().BoolVar(&asJSON, "json", false, "print the summary as JSON")
	command.Flags().BoolVar(&names, "names", false, "print only the routers' names, one a line, as a scenario refers to them")
	command.Flags().StringVar(&format, "format", "auto", "the file's format, as topology.format gives it: auto, "+strings.Join(topologies.Formats(), ", "))
	command.MarkFlagsMutuallyExclusive("json", "names")
	return command
}

func summarizeTopology(graph *topologies.Graph) topologySummary {
	_, sizes := graph.Adjacency().Components()
	return topologySummary{
		Format: graph.Format, Routers: len(graph.Routers), Links: len(graph.Links),
		Components: len(sizes), LargestComponent: slices.Max(sizes), Notes: append([]string{}, graph.Notes...),
	}
}

func routerNames(routers []topologies.Router) []string {
	names := make([]string, len(routers))
	for i := range routers {
		names[i] = routers[i].Name
	}
	return names
}

func (c *console) describeTopology(graph *topologies.Graph) {
	summary := summarizeTopology(graph)
	names := fmt.Sprintf("%q", routerNames(graph.Routers[:min(routersListed, summary.Routers)]))
	if names = names[1 : len(names)-1]; summary.Routers > routersListed {
		names += " ... (--names lists all)"
	}
	components := fmt.Sprint(summary.Components)
	if summary.Components > 1 {
		components += "; the largest has " + counted(summary.LargestComponent, "router")
	}
	rows := [][]string{
		{"format", summary.Format}, {"routers", fmt.Sprint(summary.Routers)}, {"links", fmt.Sprint(summary.Links)},
		{"components", components}, {"names", names},
	}
	if graph.Layout != "" {
		rows = slices.Insert(rows, 1, []string{"layout", graph.Layout})
	}
	c.printRows(append(rows, linkNumberRows(graph.Links)...))
	if len(summary.Notes) > 0 {
		c.printf("\nNotes:\n  %s\n", strings.Join(summary.Notes, "\n  "))
	}
}

// linkNumberRows gives the range of each number, in which a mistaken unit stands out.
func linkNumberRows(links []topologies.Link) [][]string {
	plain := func(value float64) string { return fmt.Sprint(value) }
	bandwidth := func(value float64) string {
		if math.IsInf(value, 1) {
			return units.Unlimited.String()
		}
		return units.Bandwidth(value).String()
	}
	var rows [][]string
	for _, number := range []struct {
		name string
		of   func(*topologies.Link) float64
		text func(float64) string
	}{
		{"bandwidth", func(l *topologies.Link) float64 { return cmp.Or(float64(l.Bandwidth), math.Inf(1)) }, bandwidth},
		{"delay", func(l *topologies.Link) float64 { return float64(l.Delay) }, func(v float64) string { return units.FormatDuration(time.Duration(v)) }},
		{"queue", func(l *topologies.Link) float64 { return float64(l.Queue) }, plain},
		{"loss", func(l *topologies.Link) float64 { return l.Loss }, plain},
		{"metric", func(l *topologies.Link) float64 { return l.Metric }, plain},
	} {
		var values []float64
		for i := range links {
			if value := number.of(&links[i]); value != topologies.Unset {
				values = append(values, value)
			}
		}
		span := "not given"
		if len(values) > 0 {
			ends := []string{number.text(slices.Min(values)), number.text(slices.Max(values))}
			span = strings.Join(slices.Compact(ends), " to ") + ", on " + counted(len(values), "link")
		}
		rows = append(rows, []string{number.name, span})
	}
	return rows
}
