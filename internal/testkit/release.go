package testkit

import (
	"archive/zip"
	"bytes"
	"os"
	"os/exec"
	"strings"
	"testing"
)

// ReleaseSource unpacks the latest release, whose commit .ci/release names, into a new folder.
func ReleaseSource(t testing.TB) string {
	t.Helper()
	commit := strings.TrimSpace(Text(t, Root(".ci", "release")))
	archive, err := exec.CommandContext(t.Context(), "git", "-C", Root(), "archive", "--format=zip", "-0", commit).Output()
	if err != nil {
		Missing(t, "the git history with commit "+commit)
	}
	files, err := zip.NewReader(bytes.NewReader(archive), int64(len(archive)))
	dir := t.TempDir()
	if err == nil {
		err = os.CopyFS(dir, files)
	}
	if err != nil {
		t.Fatal(err)
	}
	return dir
}
