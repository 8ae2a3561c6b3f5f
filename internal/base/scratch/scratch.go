// Package scratch makes temporary folders that are cleared even if their process is killed: the next process does it.
//
// The owner of a folder holds a file lock in it, which the system frees however the owner ends.
package scratch

import (
	"errors"
	"os"
	"path/filepath"
	"strings"

	"github.com/gofrs/flock"
)

const (
	prefix   = "ndnemu-"
	lockFile = ".owner-lock"
	// hostFile is written once the lock is held, so a folder that is just being made is not taken for abandoned.
	// It names the machine, since a network file system may hide one machine's locks from another.
	hostFile = ".owner-host"
)

// Folder is a folder in the system's temporary folder. Its owner must keep it until Remove, since the garbage
// collector would free the lock.
type Folder struct {
	Path string
	lock *flock.Flock
}

// New makes a folder with its purpose, such as "traces", in its name. It first clears abandoned ones.
func New(purpose string) (*Folder, error) {
	ClearAbandoned()
	path, err := os.MkdirTemp("", prefix+purpose+"-")
	if err != nil {
		return nil, err
	}
	f := &Folder{Path: path, lock: flock.New(filepath.Join(path, lockFile))}
	// Where locks do not work, the folder still serves, but no other process ever clears it.
	if locked, _ := f.lock.TryLock(); locked {
		if err := os.WriteFile(filepath.Join(path, hostFile), []byte(hostname()), 0o600); err != nil {
			return nil, errors.Join(err, f.Remove())
		}
	}
	return f, nil
}

// Remove deletes the folder with all that it holds. It may be called twice, or on nil.
func (f *Folder) Remove() error {
	if f == nil {
		return nil
	}
	// The owner's files go last, so that a process which is killed here leaves a folder that the next one knows.
	entries, _ := os.ReadDir(f.Path)
	for _, entry := range entries {
		if name := entry.Name(); name != lockFile && name != hostFile {
			os.RemoveAll(filepath.Join(f.Path, name))
		}
	}
	// Windows cannot delete the lock file while it is open.
	return errors.Join(f.lock.Unlock(), os.RemoveAll(f.Path))
}

// ClearAbandoned deletes this user's folders on this machine whose owners have ended. What it cannot delete, it leaves.
func ClearAbandoned() {
	entries, _ := os.ReadDir(os.TempDir())
	for _, entry := range entries {
		if !entry.IsDir() || !strings.HasPrefix(entry.Name(), prefix) {
			continue
		}
		if info, err := entry.Info(); err != nil || !ownedByThisUser(info) {
			continue
		}
		path := filepath.Join(os.TempDir(), entry.Name())
		if host, err := os.ReadFile(filepath.Join(path, hostFile)); err != nil || string(host) != hostname() {
			continue
		}
		found := Folder{Path: path, lock: flock.New(filepath.Join(path, lockFile), flock.SetFlag(os.O_RDWR))}
		if locked, _ := found.lock.TryLock(); locked {
			_ = found.Remove()
		}
	}
}

func hostname() string {
	name, _ := os.Hostname()
	return name
}
