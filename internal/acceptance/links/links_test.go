// Package links checks that whatever points to a page of the manual, or from one, leads somewhere.
package links

import (
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"testing/fstest"
)

var (
	fenced     = regexp.MustCompile("(?ms)^```.*?^```")
	inlineCode = regexp.MustCompile("`[^`\n]*`")
	link       = regexp.MustCompile(`\]\(([^)\s]+)\)`)
	heading    = regexp.MustCompile(`(?m)^#+ +(.+)$`)
	// GitHub leaves these out of a heading's anchor.
	punctuation = regexp.MustCompile(`[^\pL\pN _-]`)
	// A page in an address on the web has a slash before it, and is not ours.
	namedPage = regexp.MustCompile(`(?:^|[^/\w])(docs/[\w-]+\.md(?:#[\w-]+)?)`)

	sourceTypes = []string{".go", ".py", ".yaml", ".proto", ""}
	// This package is among them because its own test names pages that do not exist.
	otherFolders = []string{".git", "bin", "dist", "results", "testdata", "links"}
)

// exists reports whether a file is there, and the heading too if the target has an anchor.
func exists(tree fs.FS, target string) bool {
	name, anchor, hasAnchor := strings.Cut(target, "#")
	if !hasAnchor {
		_, err := fs.Stat(tree, name)
		return err == nil
	}
	page, err := fs.ReadFile(tree, name)
	return err == nil && slices.ContainsFunc(heading.FindAllStringSubmatch(fenced.ReplaceAllString(string(page), ""), -1), func(match []string) bool {
		return strings.ReplaceAll(punctuation.ReplaceAllString(strings.ToLower(match[1]), ""), " ", "-") == anchor
	})
}

// targets lists what a file points to, as paths from the root.
func targets(name, text string) (found []string) {
	if path.Ext(name) != ".md" {
		for _, match := range namedPage.FindAllStringSubmatch(text, -1) {
			found = append(found, match[1])
		}
		return found
	}
	for _, match := range link.FindAllStringSubmatch(inlineCode.ReplaceAllString(fenced.ReplaceAllString(text, ""), ""), -1) {
		switch target := match[1]; {
		case strings.HasPrefix(target, "#"):
			found = append(found, name+target)
		case !strings.Contains(target, "://"):
			found = append(found, path.Join(path.Dir(name), target))
		}
	}
	return found
}

func brokenLinks(t *testing.T, tree fs.FS) (broken []string) {
	t.Helper()
	err := fs.WalkDir(tree, ".", func(name string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil:
			return err
		case entry.IsDir() && slices.Contains(otherFolders, entry.Name()):
			return fs.SkipDir
		case !entry.Type().IsRegular() || path.Ext(name) != ".md" && !slices.Contains(sourceTypes, path.Ext(name)):
			return nil
		}
		text, err := fs.ReadFile(tree, name)
		for _, target := range targets(name, string(text)) {
			if !exists(tree, target) {
				broken = append(broken, name+" -> "+target)
			}
		}
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
	return broken
}

var checkout = os.DirFS(filepath.Join("..", "..", ".."))

func TestEveryLinkLeadsSomewhere(t *testing.T) {
	for _, broken := range brokenLinks(t, checkout) {
		t.Errorf("%s does not exist", broken)
	}
}

func TestTheReadmeListsEveryPage(t *testing.T) {
	readme, err := fs.ReadFile(checkout, "README.md")
	pages, _ := fs.Glob(checkout, "docs/*.md")
	if err != nil || len(pages) == 0 {
		t.Fatalf("%d pages: %v", len(pages), err)
	}
	listed := targets("README.md", string(readme))
	for _, page := range pages {
		if !slices.Contains(listed, page) {
			t.Errorf("README.md has no link to %s", page)
		}
	}
}

func TestBrokenLinksAreFound(t *testing.T) {
	got := brokenLinks(t, fstest.MapFS{
		"docs/a.md": {Data: []byte("# `sweep` and `--set`\n[a](#sweep-and---set) [b](../main.go) [c](https://example.org) `[d](code)`\n" +
			"[e](#comment) [f](b.md)\n```\n# comment\n```\n")},
		"main.go": {Data: []byte("// See docs/a.md, docs/c.md and https://example.org/docs/d.md.")},
	})
	if want := []string{"docs/a.md -> docs/a.md#comment", "docs/a.md -> docs/b.md", "main.go -> docs/c.md"}; !slices.Equal(got, want) {
		t.Errorf("found %q, want %q", got, want)
	}
}
