package imports

import (
	"go/ast"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
)

// decidesResults lists the packages whose arithmetic reaches summary.* and runs/: the actors, the tables, and all that
// those import. Left out are those whose floating point is about the program's own time and memory.
func decidesResults(packages map[string]source) (names []string) {
	for _, name := range slices.Sorted(maps.Keys(packages)) {
		used := among("actors output/tabulate", name) || reaches(packages, "actors", name) || reaches(packages, "output/tabulate", name)
		if used && !among("engine base/heap base/ram model/advice", name) {
			names = append(names, name)
		}
	}
	return names
}

func TestWhatDecidesResultsCallsOnlyPortableArithmetic(t *testing.T) {
	// IEEE 754 fixes the results of these.
	const exact = "Abs Ceil Copysign Float32bits Float32frombits Float64bits Float64frombits Floor Frexp Inf IsInf IsNaN Ldexp Max Min Mod Modf NaN " +
		"Nextafter Pow10 Round RoundToEven Signbit Sqrt Trunc"
	constant := regexp.MustCompile(`^(M(ax|in)(Int|Uint|Float)\d*|SmallestNonzero.*|E|Pi|Sqrt2|Ln2|Ln10|Log2E)$`)
	packages := load(t)
	names := decidesResults(packages)
	for _, name := range strings.Fields("caching forwarding topologies input/graphfile model/workload model/partition model/plan output/metrics") {
		if !slices.Contains(names, name) {
			t.Errorf("%s is not checked", name)
		}
	}
	for _, name := range names {
		for _, used := range packages[name].uses() {
			if function, ofMath := strings.CutPrefix(used, "math."); ofMath && !among(exact, function) && !constant.MatchString(function) {
				t.Errorf("%s uses %s, which differs between processors; see internal/base/portable", name, used)
			}
		}
		for _, file := range packages[name] {
			for _, banned := range unportableIn(file) {
				t.Errorf("%s uses %s, which differs between processors; see internal/base/portable", name, banned)
			}
		}
	}
}

// unportableIn lists the libraries, and the methods of random generators, that call package math.
func unportableIn(file *ast.File) (found []string) {
	for _, spec := range file.Imports {
		if strings.Contains(spec.Path.Value, "gonum.org") || spec.Path.Value == `"math/cmplx"` {
			found = append(found, spec.Path.Value)
		}
	}
	for node := range ast.Preorder(file) {
		if selector, is := node.(*ast.SelectorExpr); is && among("ExpFloat64 NormFloat64 NewZipf", selector.Sel.Name) {
			found = append(found, selector.Sel.Name)
		}
	}
	return found
}

// The compiler for arm64 fuses every form that the one for GOAMD64=v3 does, and more.
func TestWhatDecidesResultsHasNoFusedInstruction(t *testing.T) {
	if os.Getenv("NDNEMU_TEST_FULL") == "" {
		t.Skip("compiling for another processor takes a minute")
	}
	profile, err := filepath.Abs("../../../cmd/ndnemu/default.pgo")
	if err != nil {
		t.Fatal(err)
	}
	t.Run("plain", func(t *testing.T) { findFused(t, "-S") })
	// The programs are built with a profile, which inlines more, and so brings more products and sums together.
	t.Run("with the profile", func(t *testing.T) { findFused(t, "-S '-pgoprofile="+profile+"'") })
}

func findFused(t *testing.T, compilerFlags string) {
	t.Helper()
	const control = "testdata/fused/fused.go:4"
	args := []string{"build", "-pgo=off", "-gcflags=" + compilerFlags, "./testdata/fused"}
	for _, name := range decidesResults(load(t)) {
		if _, err := os.Stat("../../" + name); err == nil {
			name = "internal/" + name
		}
		args = append(args, module+"/"+name)
	}
	build := exec.CommandContext(t.Context(), "go", args...)
	build.Env = append(os.Environ(), "GOARCH=arm64", "GOOS=linux", "CGO_ENABLED=0")
	assembly, err := build.CombinedOutput()
	if err != nil {
		t.Fatalf("%v\n%s", err, assembly[max(0, len(assembly)-2000):])
	}
	fused, function, controls := regexp.MustCompile(`\((.*:\d+)\)\s+FN?M(ADD|SUB)[SD]\s`), "", 0
	for line := range strings.Lines(string(assembly)) {
		if name, _, starts := strings.Cut(line, " STEXT"); starts {
			function = name
		} else if strings.Contains(line, "\tF") {
			if found := fused.FindStringSubmatch(line); found != nil && strings.HasSuffix(found[1], control) {
				controls++
			} else if found != nil {
				t.Errorf("%s, in %s: a product and a sum are fused; wrap the product in float64()", found[1], function)
			}
		}
	}
	if controls != 1 {
		t.Errorf("%d fused instructions were found at %s, want 1", controls, control)
	}
}
