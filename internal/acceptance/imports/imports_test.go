// Package imports holds the direction of the project's imports, which docs/architecture.md describes.
package imports

import (
	"go/ast"
	"go/parser"
	"go/token"
	"io/fs"
	"maps"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
)

const module = "github.com/ndnemu/ndnemu"

// layers lists every package, from the bottom up and without the leading internal/. A package may import
// those of its own line and of the lines before.
var layers = []string{
	"base/badinput base/flat base/heap base/lattice base/minheap base/portable base/prefetch base/ram base/registry base/scratch base/sealed base/seeded base/wholefile version examples proto/ndnemu/cluster/v1",
	"input/units input/textfile input/table input/graphfile",
	"caching forwarding topologies",
	"engine output/metrics output/steps",
	"real/ndn real/names real/faces",
	"input/scenario input/trace input/example",
	"model/network model/workload model/partition model/memory model/plan model/schedule model/layout model/advice",
	"actors",
	"output/logging output/observe",
	"cluster cluster/protocol cluster/trust cluster/locate cluster/exchange cluster/node cluster/remote",
	"output/results output/tabulate output/figure output/netmap output/hotpaths output/report output/story output/watch",
	"study",
	"research/predict research/discover research/discover/classify research/reproduce research/stress",
	"cli",
	". cmd/controller cmd/node cmd/ndnemu cmd/ndnemu-node",
	"policytest",
	"testkit testkit/outside testkit/app testkit/browser bench",
}

// barred lists what a package may not import, even indirectly, although the layers would allow it.
var barred = map[string]string{
	"engine":         "output/metrics",
	"output/metrics": "engine",
	"output/results": "input/scenario model/plan cluster",
	"output/report":  "model/plan output/tabulate cluster",
}

// vocabulary is all that the engine and the counting may use of the packages that hold the policies and
// the tables: what a packet looks like, and what a router did with one.
var vocabulary = map[string]string{
	"engine":         "caching.MaxTags caching.Name forwarding.Face forwarding.Freshness forwarding.NackReason forwarding.Never forwarding.NoNack forwarding.Packet",
	"output/metrics": "caching.ContentName caching.MaxContent caching.Name caching.Prefix forwarding.Aggregated forwarding.Census forwarding.Effects forwarding.Hit forwarding.Nacked forwarding.Never forwarding.NoNack forwarding.PITFull forwarding.Packet",
}

// source is the files of a package, without its tests.
type source []*ast.File

func shortName(dir string) string { return strings.TrimPrefix(dir, "internal/") }

func load(t *testing.T) map[string]source {
	t.Helper()
	root := filepath.Join("..", "..", "..")
	packages := map[string]source{}
	err := fs.WalkDir(os.DirFS(root), ".", func(name string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil || name == ".":
			return err
		// The folders of tools are modules of their own.
		case entry.IsDir() && (name == "tools" || entry.Name() == "testdata" || strings.HasPrefix(entry.Name(), ".")):
			return fs.SkipDir
		case !strings.HasSuffix(name, ".go") || strings.HasSuffix(name, "_test.go"):
			return nil
		}
		file, err := parser.ParseFile(token.NewFileSet(), filepath.Join(root, name), nil, parser.SkipObjectResolution)
		dir := shortName(path.Dir(name))
		packages[dir] = append(packages[dir], file)
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
	return packages
}

// imports lists the project's packages that it imports.
func (s source) imports() (own []string) {
	for _, file := range s {
		for _, spec := range file.Imports {
			imported, _ := strconv.Unquote(spec.Path.Value)
			if rest, ours := strings.CutPrefix(imported, module); ours {
				own = append(own, shortName(path.Join(".", rest)))
			}
		}
	}
	slices.Sort(own)
	return slices.Compact(own)
}

// uses lists the names that it takes from other packages, such as time.Now, and "go" for a go statement.
func (s source) uses() []string {
	found := map[string]bool{}
	for _, file := range s {
		imported := map[string]string{} // by the name that it has in this file
		for _, spec := range file.Imports {
			full, _ := strconv.Unquote(spec.Path.Value)
			name := path.Base(strings.TrimSuffix(full, "/v2"))
			if imported[name] = name; spec.Name != nil {
				imported[spec.Name.Name] = name
			}
		}
		for node := range ast.Preorder(file) {
			switch node := node.(type) {
			case *ast.GoStmt:
				found["go"] = true
			case *ast.SelectorExpr:
				if owner, is := node.X.(*ast.Ident); is && imported[owner.Name] != "" {
					found[imported[owner.Name]+"."+node.Sel.Name] = true
				}
			}
		}
	}
	return slices.Sorted(maps.Keys(found))
}

func among(list, word string) bool { return slices.Contains(strings.Fields(list), word) }

func layerOf(name string) int {
	return slices.IndexFunc(layers, func(layer string) bool { return among(layer, name) })
}

func reaches(packages map[string]source, from, to string) bool {
	return slices.ContainsFunc(packages[from].imports(), func(next string) bool { return next == to || reaches(packages, next, to) })
}

func TestImportsRunDownTheLayers(t *testing.T) {
	packages := load(t)
	for name, files := range packages {
		if layerOf(name) < 0 {
			t.Errorf("%s is in no layer; add it to layers, and to docs/architecture.md", name)
			continue
		}
		for _, imported := range files.imports() {
			if layerOf(imported) > layerOf(name) {
				t.Errorf("%s imports %s, which is above it", name, imported)
			}
		}
		for _, other := range strings.Fields(barred[name]) {
			if reaches(packages, name, other) {
				t.Errorf("%s imports %s, directly or not", name, other)
			}
		}
	}
	for _, name := range strings.Fields(strings.Join(layers, " ")) {
		if packages[name] == nil {
			t.Errorf("%s is in a layer, and does not exist", name)
		}
	}
}

func TestTheEngineAndTheCountingKnowNoPolicyOrTable(t *testing.T) {
	packages := load(t)
	for name, allowed := range vocabulary {
		for _, used := range packages[name].uses() {
			if owner, _, _ := strings.Cut(used, "."); among("caching forwarding topologies", owner) && !among(allowed, used) {
				t.Errorf("%s uses %s, which is not in its vocabulary", name, used)
			}
		}
	}
}

func TestThePlainLibrariesHaveNoGoroutinesClockOrGlobalRandomness(t *testing.T) {
	const (
		clock  = "time.Now time.Since time.Until time.Sleep time.After time.AfterFunc time.Tick time.NewTimer time.NewTicker"
		spawns = "go sync.WaitGroup errgroup.Group errgroup.WithContext"
		seeded = "rand.Rand rand.New rand.NewPCG rand.PCG rand.Source"
	)
	packages := load(t)
	for _, name := range []string{"caching", "forwarding", "topologies"} {
		for _, used := range packages[name].uses() {
			if among(clock, used) || among(spawns, used) || strings.HasPrefix(used, "rand.") && !among(seeded, used) {
				t.Errorf("%s uses %s", name, used)
			}
		}
	}
}

// A package that a run needs must count in version.Code, or nodes with an edit of it would pass for the same.
func TestAllCodeThatDecidesResultsIsEmbedded(t *testing.T) {
	const harmless = "version examples proto/ndnemu/cluster/v1 output/logging output/observe"
	root := os.DirFS(filepath.Join("..", "..", ".."))
	text, err := fs.ReadFile(root, "source.go")
	if err != nil {
		t.Fatal(err)
	}
	var embedded []string
	for line := range strings.Lines(string(text)) {
		patterns, _ := strings.CutPrefix(line, "//go:embed ")
		for pattern := range strings.FieldsSeq(patterns) {
			files, _ := fs.Glob(root, pattern)
			for _, file := range files {
				embedded = append(embedded, shortName(path.Dir(file)))
			}
		}
	}
	packages, needed := load(t), []string{"cluster/node", "output/tabulate"}
	for i := 0; i < len(needed); i++ {
		if name := needed[i]; !among(harmless, name) && !slices.Contains(embedded, name) {
			t.Errorf("%s is missing from the patterns in source.go", name)
		}
		needed = append(needed, slices.DeleteFunc(packages[needed[i]].imports(), func(next string) bool { return slices.Contains(needed, next) })...)
	}
}
