package acceptance

import (
	"archive/tar"
	"compress/gzip"
	"errors"
	"io"
	"maps"
	"os"
	"path/filepath"
	"testing"

	"github.com/ndnemu/ndnemu/internal/testkit"
)

func TestPackTakesFinishedResultsOnly(t *testing.T) {
	must := func(err error) {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
	}
	dir, want := t.TempDir(), map[string]string{"a/summary.json": "{}", "a/runs/1/größe.csv": "\x00\r\n"}
	all := map[string]string{"a/.lock": "", "a/.partial-2/links.csv": "half", "lost+found/1": ""}
	maps.Copy(all, want)
	for name, text := range all {
		path := filepath.Join(dir, name)
		must(errors.Join(os.MkdirAll(filepath.Dir(path), 0o777), os.WriteFile(path, []byte(text), 0o666)))
	}
	// The archive grows inside the folder, as after `ndnemu pack . > all.tar.gz`.
	file, err := os.Create(filepath.Join(dir, "all.tar.gz"))
	must(err)
	defer file.Close()
	command := testkit.Command(t, "controller", "pack", dir)
	command.Stdout = file
	must(command.Run())

	_, err = file.Seek(0, io.SeekStart)
	must(err)
	plain, err := gzip.NewReader(file)
	must(err)
	got, archive := map[string]string{}, tar.NewReader(plain)
	for header, err := archive.Next(); !errors.Is(err, io.EOF); header, err = archive.Next() {
		must(err)
		text, err := io.ReadAll(archive)
		must(err)
		got[header.Name] = string(text)
	}
	if !maps.Equal(got, want) {
		t.Errorf("the archive holds %q, want %q", got, want)
	}
	sayings(t, 2, []string{"pack", file.Name()}, "cannot be read as a folder")
}
