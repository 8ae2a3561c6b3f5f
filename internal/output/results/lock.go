package results

import (
	"cmp"
	"errors"
	"fmt"
	"log/slog"
	"path/filepath"
	"syscall"

	"github.com/gofrs/flock"

	"github.com/ndnemu/ndnemu/internal/base/badinput"
)

// lockFolder keeps other runs out of a folder until Unlock.
func lockFolder(dir string) (*flock.Flock, error) {
	// Whoever may write results here must be able to open the lock too.
	lock := flock.New(filepath.Join(dir, lockFile), flock.SetPermissions(0o666))
	switch locked, err := lock.TryLock(); {
	case errors.Is(err, errors.ErrUnsupported) || errors.Is(err, syscall.ENOLCK):
		// Some network file systems cannot lock, which is no reason to refuse them.
		slog.Warn(fmt.Sprintf("the file system of %s has no locks, so nothing stops a second run from writing to it", dir))
	case err != nil:
		return nil, badinput.At(lock.Path(), 0, "choose another --out; or, if the file is another user's and no run is writing here, delete it",
			"cannot be locked: %v", cmp.Or(errors.Unwrap(err), err))
	case !locked:
		return nil, badinput.At(dir, 0, "wait for it, or choose another --out", "another run is writing to this folder")
	}
	return lock, nil
}
