package wholefile

import (
	"os"
	"syscall"
	"testing"
	"time"
)

func TestARenameWaitsForAReaderButNotForEver(t *testing.T) {
	for name, c := range map[string]struct {
		cause       error
		lasts, wait time.Duration
		fails       bool
	}{
		"denied for a moment": {syscall.EACCES, 100 * time.Millisecond, 127 * time.Millisecond, false},
		"busy for a moment":   {syscall.EBUSY, 900 * time.Millisecond, 1023 * time.Millisecond, false},
		"held for good":       {syscall.EACCES, time.Hour, 1023 * time.Millisecond, true},
		"no such file":        {syscall.ENOENT, time.Hour, 0, true},
	} {
		var waited time.Duration
		err := whileHeld(func() error {
			if waited < c.lasts {
				return &os.LinkError{Op: "rename", Err: c.cause}
			}
			return nil
		}, func(pause time.Duration) { waited += pause })
		if (err != nil) != c.fails || waited != c.wait {
			t.Errorf("%s: %v after %v", name, err, waited)
		}
	}
}
