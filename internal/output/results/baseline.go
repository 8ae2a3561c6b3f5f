package results

import (
	"os"
	"path/filepath"
	"strings"

	"github.com/ndnemu/ndnemu/internal/base/wholefile"
)

// KeptBaseline is the label of the baseline that was last chosen for a result folder, or empty if none was.
func KeptBaseline(dir string) string {
	label, _ := os.ReadFile(filepath.Join(dir, baselineFile))
	return strings.TrimRight(string(label), "\r\n")
}

// KeepBaseline stores the label, so that later reports take their differences from the same baseline.
func KeepBaseline(dir, label string) error {
	return wholefile.ReplaceQuickly(filepath.Join(dir, baselineFile), []byte(label+"\n"))
}
