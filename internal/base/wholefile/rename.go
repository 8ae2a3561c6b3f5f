package wholefile

import (
	"errors"
	"io/fs"
	"os"
	"runtime"
	"syscall"
	"time"
)

// Rename is os.Rename, tried again for about a second while the file is held. On Windows and its network shares, a file
// or folder can be neither moved nor replaced while a reader has it open, as a virus scanner briefly has each new file.
func Rename(from, to string) error {
	return whileHeld(func() error { return os.Rename(from, to) }, time.Sleep)
}

func whileHeld(try func() error, sleep func(time.Duration)) error {
	err := try()
	for pause := time.Millisecond; held(err) && pause < time.Second; pause *= 2 {
		sleep(pause)
		err = try()
	}
	return err
}

func held(err error) bool {
	const sharingViolation = syscall.Errno(32)
	return errors.Is(err, fs.ErrPermission) || errors.Is(err, syscall.EBUSY) || runtime.GOOS == "windows" && errors.Is(err, sharingViolation)
}
