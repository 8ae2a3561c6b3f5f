package topologies

import (
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/ndnemu/ndnemu/internal/base/badinput"
	"github.com/ndnemu/ndnemu/internal/testkit/outside"
)

// realFile is another project's file, which its licence keeps out of this one.
func realFile(t *testing.T, name string) string {
	t.Helper()
	return outside.Shared(t, "data", "topologies", name)
}

func TestRealFilesGiveTheirTrueCounts(t *testing.T) {
	table, err := os.ReadFile(realFile(t, "expected.tsv"))
	if err != nil {
		t.Fatal(err)
	}
	refusals := map[string]string{
		"ndnsim/fukuda-n-univ__sinet.txt": `sinet.txt:85: a link names "rtr-0"`,
		"minindn/adhoc-topology.conf":     "wireless links are not modelled",
	}
	for _, row := range strings.Split(strings.TrimSpace(string(table)), "\n")[1:] {
		cells := strings.Split(row, "\t")
		t.Run(cells[0], func(t *testing.T) {
			g, err := ReadFiles(realFile(t, cells[0]))
			if refusal, refused := refusals[cells[0]]; refused || cells[8] != "0" {
				if !badinput.Is(err) || !strings.Contains(err.Error(), refusal) {
					t.Fatalf("got %v, want a refusal with %q", err, refusal)
				}
				return
			}
			if err != nil {
				t.Fatal(err)
			}
			_, sizes := g.Adjacency().Components()
			got := fmt.Sprint(g.Format, " ", len(g.Routers), len(g.Links), len(sizes), slices.Max(sizes))
			if want := filepath.Dir(cells[0]) + " " + strings.Join(cells[4:8], " "); got != want {
				t.Errorf("got %s, want %s", got, want)
			}
			t.Log(strings.Join(g.Notes, "\n"))
		})
	}
}

func TestZooFormatsAgree(t *testing.T) {
	for _, network := range []string{"Abilene", "Geant2012", "Interoute"} {
		var graphs [2]map[[2]Router]Link
		for i, format := range []string{"gml", "graphml"} {
			g, err := ReadFiles(realFile(t, format+"/"+network+"."+format))
			if err != nil {
				t.Fatal(err)
			}
			graphs[i] = map[[2]Router]Link{}
			for _, link := range g.Links {
				link.A, link.B = min(link.A, link.B), max(link.A, link.B)
				graphs[i][[2]Router{g.Routers[link.A], g.Routers[link.B]}] = link
			}
		}
		if !reflect.DeepEqual(graphs[0], graphs[1]) {
			t.Errorf("%s differs between GML and GraphML", network)
		}
	}
}
