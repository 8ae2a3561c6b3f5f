package results

import (
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"syscall"
	"testing"
)

// openAsAnother opens a folder as a user without root's right to every file.
func openAsAnother(dir string) error {
	result := make(chan error)
	go func() {
		// The thread ends with the goroutine, and its user with it.
		runtime.LockOSThread()
		const nobody = 65534
		_ = syscall.Setfsuid(nobody) // only root can, and only root needs to
		_, err := Open(dir, twoRuns, false)
		result <- err
	}()
	return <-result
}

func TestASecondUserDoesNotWriteBesideTheFirst(t *testing.T) {
	defer syscall.Umask(syscall.Umask(0))
	dir := t.TempDir()
	must(t, os.Chmod(filepath.Dir(dir), 0o777))
	first, err := Open(dir, twoRuns, false)
	must(t, err)
	defer first.Close()
	if err := openAsAnother(dir); err == nil || !strings.Contains(err.Error(), "another run is writing") {
		t.Errorf("with a lock that can be read: %v", err)
	}
	must(t, os.Chmod(filepath.Join(dir, lockFile), 0))
	if err := openAsAnother(dir); err == nil || !strings.Contains(err.Error(), "cannot be locked: permission denied") {
		t.Errorf("with a lock that cannot be read: %v", err)
	}
}
