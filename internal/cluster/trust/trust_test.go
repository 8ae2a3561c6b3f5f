package trust

import (
	"os"
	"path/filepath"
	"runtime"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/ndnemu/ndnemu/internal/base/badinput"
)

func created(t *testing.T, lifetime time.Duration) string {
	t.Helper()
	dir := filepath.Join(t.TempDir(), "certs")
	if err := Create(dir, time.Now().Add(lifetime)); err != nil {
		t.Fatal(err)
	}
	return dir
}

func TestCreateKeepsKeysPrivateAndReplacesNothing(t *testing.T) {
	dir := created(t, time.Hour)
	if err := Create(dir, time.Now().Add(time.Hour)); !badinput.Is(err) {
		t.Errorf("a second call gives %v", err)
	}
	for _, role := range []Role{Controller, Node} {
		if _, err := Load(dir, role); err != nil {
			t.Error(err)
		}
		if info, err := os.Stat(filepath.Join(dir, role.keyFile())); err != nil || info.Mode().Perm() != 0o600 && runtime.GOOS != "windows" {
			t.Errorf("the key of the %s: %v, %v", role, info, err)
		}
	}
}

func TestLoadSaysWhatIsWrong(t *testing.T) {
	moved := func(from, to string, names ...string) string {
		for i := 0; i < len(names); i += 2 {
			if err := os.Rename(filepath.Join(from, names[i]), filepath.Join(to, names[i+1])); err != nil {
				t.Fatal(err)
			}
		}
		return to
	}
	swapped := created(t, time.Hour)
	for dir, want := range map[string]string{
		t.TempDir():            "ca.crt",
		created(t, -time.Hour): "expired",
		moved(created(t, time.Hour), created(t, time.Hour), "ca.crt", "ca.crt"):             "unknown authority",
		moved(created(t, time.Hour), created(t, time.Hour), "node.key", "node.key"):         "does not match",
		moved(swapped, swapped, "controller.crt", "node.crt", "controller.key", "node.key"): "not node.ndnemu",
	} {
		if _, err := Load(dir, Node); !badinput.Is(err) || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want word of %q", err, want)
		}
	}
}

func TestRefusalsAreLoggedOnlyNowAndThen(t *testing.T) {
	var limit logLimit
	now, logged := time.Now(), 0
	for caller := range 100 {
		for range 2 {
			if allowed, _ := limit.allows(strconv.Itoa(caller), now); allowed {
				logged++
			}
		}
	}
	// The repeats of all but the last of those logged were told of along the way.
	allowed, unlogged := limit.allows("0", now.Add(refusalPeriod))
	if logged != refusalsLogged || !allowed || unlogged != 200-2*refusalsLogged+1 {
		t.Errorf("%d of 200 are logged; a period later the next is logged (%t) with word of %d", logged, allowed, unlogged)
	}
}
