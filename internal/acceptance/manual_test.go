package acceptance

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/ndnemu/ndnemu/internal/testkit"
)

// manualPage is the text of a page in docs. These tests take their input and their expected values from it.
type manualPage string

func readManual(t *testing.T, name string) manualPage {
	t.Helper()
	return manualPage(strings.ReplaceAll(testkit.Text(t, testkit.Root("docs", name)), "\r\n", "\n"))
}

type codeBlock struct{ language, text string }

func (p manualPage) blocks() (blocks []codeBlock) {
	for _, match := range regexp.MustCompile("(?s)```(\\w*)\n(.*?)```").FindAllStringSubmatch(string(p), -1) {
		blocks = append(blocks, codeBlock{match[1], match[2]})
	}
	return blocks
}

func (p manualPage) scenario(t *testing.T) string {
	t.Helper()
	for _, block := range p.blocks() {
		if block.language == "yaml" {
			return block.text
		}
	}
	t.Fatal("the page has no scenario")
	return ""
}

// figures gives the four numbers of the table row that has this first cell.
func (p manualPage) figures(t *testing.T, first string) (numbers [4]float64) {
	t.Helper()
	cells := regexp.MustCompile(`(?m)^\| ` + regexp.QuoteMeta(first) + strings.Repeat(` \| ([\d.]+)`, len(numbers)) + ` \|$`).FindStringSubmatch(string(p))
	if cells == nil {
		t.Fatalf("the page has no row of figures for %s", first)
	}
	for i := range numbers {
		var err error
		if numbers[i], err = strconv.ParseFloat(cells[i+1], 64); err != nil {
			t.Fatal(err)
		}
	}
	return numbers
}

// pythonWithPandas also tries the system's Python, since a version manager's may hide it and its packages.
func pythonWithPandas(t *testing.T) string {
	t.Helper()
	const probe = "from importlib.util import find_spec; assert find_spec('pandas') and find_spec('matplotlib')"
	for _, python := range []string{"python3", "/usr/bin/python3"} {
		if exec.CommandContext(t.Context(), python, "-c", probe).Run() == nil {
			return python
		}
	}
	testkit.Missing(t, "Python with pandas and matplotlib")
	return ""
}

// typeCommand runs a line of the page in a folder, and gives what it prints.
func typeCommand(t *testing.T, dir, line string) string {
	t.Helper()
	var command *exec.Cmd
	switch words := strings.Fields(line); words[0] {
	case "ndnemu":
		command = testkit.Command(t, "controller", words[1:]...)
	case "python3":
		command = exec.CommandContext(t.Context(), pythonWithPandas(t), words[1:]...)
		command.Env = append(os.Environ(), "MPLBACKEND=agg")
	default:
		t.Fatalf("the test cannot run %q", line)
	}
	command.Dir = dir
	got := testkit.Finish(t, command)
	if got.Status != 0 || strings.Contains(got.Stderr, "warning:") {
		t.Fatalf("%s exits %d:\n%s", line, got.Status, got.Stderr)
	}
	return got.Stdout
}

// A block of sh is run, and a block of text must be among what that printed. Any other is a file, named in
// its first line. Installing is left to the tests in tools/k8s.
func TestGettingStartedWorksAsWritten(t *testing.T) {
	t.Parallel()
	page, dir := readManual(t, "getting-started.md"), t.TempDir()
	var printed string
	for _, block := range page.blocks() {
		lines := strings.Split(strings.TrimSpace(block.text), "\n")
		switch block.language {
		case "sh":
			for _, line := range lines {
				printed = typeCommand(t, dir, line)
			}
		case "text":
			for _, line := range lines {
				if !strings.Contains(printed, line) {
					t.Errorf("the page shows\n%s\nbut the command prints\n%s", line, printed)
				}
			}
		default:
			if err := os.WriteFile(filepath.Join(dir, strings.TrimPrefix(lines[0], "# ")), []byte(block.text), 0o666); err != nil {
				t.Fatal(err)
			}
		}
	}
	named := regexp.MustCompile("`(results/[^`]+|\\w+\\.pdf)`").FindAllStringSubmatch(string(page), -1)
	if len(named) == 0 {
		t.Error("the page names no result")
	}
	for _, match := range named {
		if text := testkit.Text(t, filepath.Join(dir, match[1])); strings.HasSuffix(match[1], ".pdf") && !strings.HasPrefix(text, "%PDF") {
			t.Errorf("%s is no PDF", match[1])
		}
	}
}

func TestLineAgreesWithNdnSIM(t *testing.T) {
	t.Parallel()
	page := readManual(t, "from-ndnsim.md")
	got, theirs := testkit.Run(t, page.scenario(t)), page.figures(t, "ndnSIM 2.8")
	for i, forwarder := range []string{"nfd", "simple"} {
		run, ours := got.Runs[i], page.figures(t, "ndnemu, `"+forwarder+"`")
		atProducer := 100 * float64(run.ProducerInterests) / float64(run.Requests)
		testkit.Near(t, forwarder+": mean delay beside the page's", run.DelayMillis.Mean, ours[0], 0.005)
		testkit.Near(t, forwarder+": mean delay beside ndnSIM's", run.DelayMillis.Mean, theirs[0], 0.02*theirs[0])
		testkit.Near(t, forwarder+": share at the producer beside the page's", atProducer, ours[1], 0.05)
		testkit.Near(t, forwarder+": share at the producer beside ndnSIM's", atProducer, theirs[1], 1)
		for _, want := range [][4]float64{ours, theirs} {
			if !slices.ContainsFunc(got.Table(i, "delays.csv"), func(row testkit.Row) bool { return row.Number("delay_ms") == want[2] && row.Number("requests") > 5000 }) {
				t.Errorf("%s: hits at r1 do not take %v ms", forwarder, want[2])
			}
			testkit.Near(t, forwarder+": delay from the producer", run.DelayMillis.Max, want[3], 0)
		}
	}
}

func TestPathAgreesWithIcarus(t *testing.T) {
	t.Parallel()
	page := readManual(t, "from-icarus.md")
	got := testkit.Run(t, page.scenario(t))
	for i, placement := range []string{"lce", "lcd", "probcache-plus"} {
		run, want := got.Runs[i], page.figures(t, "`"+placement+"`")
		testkit.Near(t, placement+": hit ratio beside Icarus's", run.HitRatio, want[0], 0.008)
		testkit.Near(t, placement+": hit ratio beside the page's", run.HitRatio, want[1], 0.00005)
		testkit.Near(t, placement+": hops beside Icarus's", run.MeanHops, want[2], 0.04)
		testkit.Near(t, placement+": hops beside the page's", run.MeanHops, want[3], 0.0005)
		testkit.Near(t, placement+": delay", run.DelayMillis.Mean, 2*run.MeanHops, 0.001)
	}
}
