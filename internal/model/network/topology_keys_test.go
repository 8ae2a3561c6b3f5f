package network

import (
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"
	"time"

	"github.com/ndnemu/ndnemu/internal/input/scenario"
	"github.com/ndnemu/ndnemu/topologies"
)

// buildFrom lays out a file, and checks that the graph as read is left alone: the runs of a sweep share it.
func buildFrom(t *testing.T, text string, sets ...string) (*Network, error) {
	t.Helper()
	folder := t.TempDir()
	if err := os.WriteFile(filepath.Join(folder, "net"), []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	s := load(t, folder, append([]string{"topology={file: net}"}, sets...)...)
	read, err := ReadGraph(s)
	if err != nil {
		return nil, err
	}
	n, err := Build(s, read)
	if again, _ := ReadGraph(s); !reflect.DeepEqual(read, again) {
		t.Error("building changed the graph that was read")
	}
	return n, err
}

const islandsFile = "from,to,delay_ms\nx,y,1\na,b,2\nb,c,3\np,q,4\n"

func TestLargestComponent(t *testing.T) {
	n, err := buildFrom(t, islandsFile, "topology.component=largest", "clients.0.at=all")
	if err != nil {
		t.Fatal(err)
	}
	want := []topologies.Link{{A: 0, B: 1, Delay: 2 * time.Millisecond, Queue: 100, Metric: 1}, {A: 1, B: 2, Delay: 3 * time.Millisecond, Queue: 100, Metric: 1}}
	if got := names(n, n.Clients[0]); got != "a b c" || !reflect.DeepEqual(n.Graph.Links, want) || n.Adjacency.Routers() != 3 {
		t.Errorf("got %s, %v", got, n.Graph.Links)
	}
	wantNote(t, n, "keeps 3 of 7 routers and 2 of 4 links")
	if tie := build(t, "topology={edges: [[x, y], [a, b]], component: largest}", "clients.0.at=all"); names(tie, tie.Clients[0]) != "x y" {
		t.Errorf("of two equals, kept %s", names(tie, tie.Clients[0]))
	}
}

func TestErrorsOfDisconnectedGraphsNameComponent(t *testing.T) {
	for _, sets := range [][]string{{"clients.0.at=all"}, {"topology.component=largest", "clients.0.at=[x]"}} {
		if _, err := buildFrom(t, islandsFile, sets...); err == nil || !strings.Contains(err.Error(), "topology.component") {
			t.Errorf("%v: got %v", sets, err)
		}
	}
}

func TestForcedLinksWinOverEverySource(t *testing.T) {
	const forced = "topology.force_links={bandwidth: unlimited, delay: 0s, queue: 7, loss: 0.5, metric: 3}"
	fromFile, err := buildFrom(t, "from,to,delay,bw,queue,loss,metric\na,b,1,2,3,0.1,5\nb,c\n", forced)
	if err != nil {
		t.Fatal(err)
	}
	for _, n := range []*Network{fromFile, build(t, forced), build(t, "topology={edges: [{between: [a, b], delay: 9ms, bandwidth: 1Mbps}]}", forced)} {
		for _, link := range n.Graph.Links {
			if want := (topologies.Link{A: link.A, B: link.B, Queue: 7, Loss: 0.5, Metric: 3}); link != want {
				t.Errorf("%s: got %+v", n.Graph.Format, link)
			}
		}
	}
	wantNote(t, fromFile, "force_links.delay replaces the topology's own delay on 1 of 2 links")
	one := build(t, "topology={edges: [{between: [a, b], delay: 9ms, queue: 4}], force_links: {delay: 2ms}}").Graph.Links[0]
	if one.Delay != 2*time.Millisecond || one.Queue != 4 {
		t.Errorf("with only the delay forced: %+v", one)
	}
}

func TestTopologySettingsWithNoEffect(t *testing.T) {
	for set, want := range map[string]string{
		"topology={line: 3, links: {delay: 5ms}, force_links: {delay: 2ms}}": "topology.links.delay has no effect",
		"topology={abilene: true, links: {delay: 5ms}}":                      "topology.force_links.delay would replace them",
		"topology={edges: [{between: [a, b], queue: 1}], links: {queue: 5}}": "topology.force_links.queue would replace them",
		"topology={line: 1, force_links: {delay: 2ms}}":                      "topology.force_links has no effect",
		"topology={line: 1, links: {delay: 2ms}}":                            "topology.links has no effect",
		"topology.component=largest":                                         "topology.component: largest has no effect",
		"topology.format=gml":                                                "topology.format has no effect",
	} {
		wantNote(t, build(t, set), want)
	}
	quiet := build(t, "topology={line: 3, format: auto, component: all, links: {queue: 5}, force_links: {delay: 2ms}}")
	if len(quiet.Notes) > 0 {
		t.Errorf("settings that all count gave %q", quiet.Notes)
	}
}

func TestNotesSayHowTheFileWasRead(t *testing.T) {
	n, err := buildFrom(t, islandsFile, "topology.component=largest")
	if err != nil {
		t.Fatal(err)
	}
	wantNote(t, n, `"net" was read as csv, with 7 routers and 4 links: cells are between commas; columns "from" and "to" are the ends of a link, "delay_ms" is its delay`)
}

func TestTheScenarioKnowsEveryFormat(t *testing.T) {
	key, _ := reflect.TypeFor[scenario.Topology]().FieldByName("Format")
	if got, want := key.Tag.Get("oneof"), "auto "+strings.Join(topologies.Formats(), " "); got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}
