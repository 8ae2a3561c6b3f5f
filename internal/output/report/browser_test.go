package report_test

import (
	"encoding/json"
	"fmt"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/ndnemu/ndnemu/internal/output/report"
	"github.com/ndnemu/ndnemu/internal/testkit"
	"github.com/ndnemu/ndnemu/internal/testkit/browser"
)

// probe runs in the loaded page, and leaves what it finds in the title.
const probe = `<script>addEventListener("load", () => {
  const all = selector => [...document.querySelectorAll(selector)];
  const outside = (a, b) => a.left < b.left - 2 || a.right > b.right + 2 || a.top < b.top - 2 || a.bottom > b.bottom + 2;
  document.title = JSON.stringify({
    Injected: window.injected === 1,
    Elements: [...new Set(all("*").map(e => e.localName))],
    Scripts: document.scripts.length,
    Addresses: all("[href], [src]").map(e => e.getAttribute("href") ?? e.getAttribute("src")),
    Fetched: performance.getEntriesByType("resource").map(e => e.name),
    Drawn: all("figure svg").filter(e => e.getBoundingClientRect().height > 100 && e.querySelector("path")).length,
    Clipped: all("svg text").filter(e => outside(e.getBoundingClientRect(), e.ownerSVGElement.getBoundingClientRect())).map(e => e.textContent),
    Texts: all("svg text, td").map(e => e.textContent),
    TooWide: document.documentElement.scrollWidth > innerWidth,
  });
})</script>`

type findings struct {
	Injected, TooWide                            bool
	Scripts, Drawn                               int
	Elements, Addresses, Fetched, Clipped, Texts []string
}

// inspect loads a page with no name resolving. It takes out the page's content security policy, so that
// the probe can run, and so that the escaping has to hold on its own.
func inspect(t *testing.T, chromium, page string) (found findings) {
	t.Helper()
	policy := regexp.MustCompile(`<meta http-equiv="Content-Security-Policy" content="default-src 'none';[^>]*>`)
	if !policy.MatchString(page) {
		t.Error("the page has no content security policy")
	}
	address := url.URL{Scheme: "file", Path: filepath.ToSlash(testkit.File(t, "page.html", policy.ReplaceAllLiteralString(page, probe)))}
	// Chromium's helpers may outlive it for a moment, which would fail the clean-up of t.TempDir.
	profile, err := os.MkdirTemp("", "chromium")
	if err != nil {
		t.Fatal(err)
	}
	defer os.RemoveAll(profile)
	got := testkit.Finish(t, exec.CommandContext(t.Context(), chromium, "--headless", "--no-sandbox", "--disable-gpu", "--disable-dev-shm-usage", "--no-first-run",
		"--disable-background-networking", "--disable-component-update", "--disable-sync", "--host-resolver-rules=MAP * ~NOTFOUND",
		"--user-data-dir="+profile, "--window-size=1200,900", "--dump-dom", address.String()))
	titles := matches(`<title>([^<]*)</title>`, got.Stdout)
	if len(titles) == 0 || json.Unmarshal([]byte(titles[0]), &found) != nil {
		t.Fatalf("Chromium ended with status %d and titles %v: %s", got.Status, titles, got.Stderr)
	}
	return found
}

func TestPageInChromium(t *testing.T) {
	chromium := browser.Find(t)
	names := []string{"</text><script>injected=1</script>", "<img src=x onerror=injected=1>", "=1+1", "../x"}
	quoted := func(i int) string { return fmt.Sprintf("%q", names[i]) }
	edges := testkit.File(t, "net.csv", fmt.Sprintf("from,to\n%s,%s\n%[2]s,%s\n%[3]s,%s\n", quoted(0), quoted(1), quoted(2), quoted(3)))
	r := testkit.Run(t, line+fmt.Sprintf("repeats: 2\nsweep: {routers.placement: [lce, lcd], clients.0.at: [[%s], [%s]]}", quoted(0), quoted(1)),
		fmt.Sprintf("topology={file: %q, links: {bandwidth: 1Mbps}}", edges), "producers.0.at=["+quoted(3)+"]", "duration=1s")
	page := build(t, report.Options{Dirs: []string{r.Dir}})
	found := inspect(t, chromium, page.html)
	if found.Injected || found.Scripts != 3 /* the probe, the slider and its data */ || slices.Contains(found.Elements, "img") {
		t.Errorf("a name became markup: the elements are %v", found.Elements)
	}
	for _, name := range names {
		if !slices.ContainsFunc(found.Texts, func(text string) bool { return strings.Contains(text, name) }) {
			t.Errorf("the page does not show %s", name)
		}
	}
	if len(found.Fetched) > 0 || found.Drawn != len(page.figures()) || found.Drawn < 16 || len(found.Clipped) > 0 || found.TooWide {
		t.Errorf("fetched %v, drew %d of %d figures, clipped %q, too wide: %v", found.Fetched, found.Drawn, len(page.figures()), found.Clipped, found.TooWide)
	}
	for _, address := range found.Addresses {
		_, err := os.Stat(filepath.Join(r.Dir, address))
		saved := err == nil && regexp.MustCompile(`^(figures/[a-z0-9-]+\.(svg|pdf)|comparison\.csv)$`).MatchString(address)
		if !saved && address != "data:," && !strings.Contains(page.html, `id="`+strings.TrimPrefix(address, "#")+`"`) {
			t.Errorf("the page refers to %s", address)
		}
	}
	if control := inspect(t, chromium, strings.Replace(page.html, "<h1>", "<h1>"+names[1], 1)); !control.Injected {
		t.Error("the probe misses a name that is not escaped")
	}
}
