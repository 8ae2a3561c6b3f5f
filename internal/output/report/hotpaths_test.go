package report_test

import (
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/ndnemu/ndnemu/internal/testkit"
)

func TestHotPaths(t *testing.T) {
	dir := filepath.Join(t.TempDir(), "out")
	scenario := testkit.File(t, "s.yaml", line+"sweep: {routers.placement: [lce, lcd]}")
	if got := testkit.Controller(t, "run", scenario, "--set", "clients.0.rate=50000/s", "--profile", "--out", dir); got.Status != 0 {
		t.Fatalf("%+v", got)
	}
	page := pageOf(t, dir)
	page.says(t, "Hottest functions of lce", "Hottest functions of lcd", ">store<", ">PIT<", ">FIB<", ">policy<", ">scheduling<")
	// With some twenty samples a policy, chance decides which functions are listed.
	if len(matches(`>((?:actors|caching|engine|forwarding)\.\(\*\w+\)\.\w+)<`, page.html)) == 0 {
		t.Error("the page names no method of the emulator")
	}
	if !slices.Contains(page.figures(), "cpu-shares") {
		t.Errorf("the figures are %v", page.figures())
	}
	profiles, _ := filepath.Glob(filepath.Join(dir, "profiles", "cpu*"))
	for _, path := range profiles {
		write(t, path, "damaged")
	}
	if page := pageOf(t, dir); !slices.Contains(page.Warnings, "The profiles cannot be read") {
		t.Errorf("with damaged profiles the warnings are %v", page.Warnings)
	}
	if strings.Contains(pageOf(t, testkit.Run(t, line).Dir).html, "Hot paths") {
		t.Error("a run without profiles has hot paths")
	}
}
