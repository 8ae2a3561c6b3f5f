//go:build unix

package scratch

import (
	"bufio"
	"fmt"
	"io"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"syscall"
	"testing"
)

// With SCRATCH_OWNER set, the test binary is a process that owns a folder until its input ends.
func TestMain(m *testing.M) {
	if os.Getenv("SCRATCH_OWNER") == "" {
		os.Exit(m.Run())
	}
	folder, err := New("test")
	if err != nil {
		panic(err)
	}
	fmt.Println(folder.Path)
	_, _ = io.Copy(io.Discard, os.Stdin)
	_ = folder.Remove()
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func startOwner(t *testing.T) (path string, kill func()) {
	t.Helper()
	owner := exec.CommandContext(t.Context(), os.Args[0])
	owner.Env = append(os.Environ(), "SCRATCH_OWNER=1")
	_, err := owner.StdinPipe()
	must(t, err)
	out, err := owner.StdoutPipe()
	must(t, err)
	must(t, owner.Start())
	line, err := bufio.NewReader(out).ReadString('\n')
	must(t, err)
	path = strings.TrimSpace(line)
	must(t, os.WriteFile(filepath.Join(path, "spool"), []byte("rows"), 0o600))
	return path, func() {
		must(t, owner.Process.Kill())
		_ = owner.Wait()
	}
}

func exists(path string) bool {
	_, err := os.Lstat(path)
	return err == nil
}

func TestAFolderIsClearedOnlyOnceItsOwnerIsDead(t *testing.T) {
	t.Setenv("TMPDIR", t.TempDir())
	path, kill := startOwner(t)
	first, err := New("test")
	must(t, err)
	if !exists(filepath.Join(path, "spool")) {
		t.Fatal("the folder of a living process was cleared")
	}
	kill()
	second, err := New("other")
	must(t, err)
	if exists(path) || !exists(first.Path) {
		t.Errorf("the killed process's folder exists: %v; this process's exists: %v", exists(path), exists(first.Path))
	}
	for _, folder := range []*Folder{first, second, second, nil} {
		must(t, folder.Remove())
	}
	if left, _ := os.ReadDir(os.TempDir()); len(left) > 0 {
		t.Errorf("left behind: %v", left)
	}
}

func TestWhatOnlyLooksAbandonedIsLeft(t *testing.T) {
	t.Setenv("TMPDIR", t.TempDir())
	elsewhere, killElsewhere := startOwner(t)
	linked, killLinked := startOwner(t)
	killElsewhere()
	killLinked()
	must(t, os.WriteFile(filepath.Join(elsewhere, hostFile), []byte("not-"+hostname()), 0o600))
	moved, checkout := filepath.Join(os.TempDir(), "kept"), filepath.Join(os.TempDir(), "ndnemu-main")
	must(t, os.Rename(linked, moved))
	must(t, os.Symlink(moved, linked))
	must(t, os.Mkdir(checkout, 0o700))
	ClearAbandoned()
	for _, path := range []string{filepath.Join(elsewhere, "spool"), filepath.Join(linked, "spool"), checkout} {
		if !exists(path) {
			t.Errorf("%s was deleted", path)
		}
	}
}

type folderOf struct {
	fs.FileInfo
	user int
}

func (f folderOf) Sys() any { return &syscall.Stat_t{Uid: uint32(f.user)} }

func TestAnotherUsersFolderIsNotOurs(t *testing.T) {
	if !ownedByThisUser(folderOf{user: os.Geteuid()}) || ownedByThisUser(folderOf{user: os.Geteuid() + 1}) {
		t.Error("the owner of a folder is mistaken")
	}
}

func TestFoldersThatAreMadeAtOnceDoNotClearOneAnother(t *testing.T) {
	t.Setenv("TMPDIR", t.TempDir())
	var makers sync.WaitGroup
	for range 8 {
		makers.Go(func() {
			for range 50 {
				folder, err := New("test")
				if err == nil {
					err = os.WriteFile(filepath.Join(folder.Path, "spool"), nil, 0o600)
				}
				if removeErr := folder.Remove(); err != nil || removeErr != nil {
					t.Error(err, removeErr)
				}
			}
		})
	}
	makers.Wait()
}
