package heap

import (
	"runtime/debug"
	"testing"
)

func TestTheUsualSettingComesBackWithTheLastRelease(t *testing.T) {
	t.Setenv("GOGC", "")
	defer debug.SetGCPercent(debug.SetGCPercent(123))
	first, second := CollectAt(8), CollectAt(8)
	if first(); debug.SetGCPercent(8) != 8 {
		t.Error("one caller's release ended another's hold")
	}
	if second(); debug.SetGCPercent(123) != 123 {
		t.Error("the setting was not put back")
	}
}
