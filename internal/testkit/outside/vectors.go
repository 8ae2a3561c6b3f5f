package outside

import (
	"encoding/hex"
	"os"
	"regexp"
	"strconv"
	"testing"
)

// CapturedPackets gives the whole packets that real NDN programs were seen to exchange, by their numbers.
func CapturedPackets(t testing.TB) map[int][]byte {
	t.Helper()
	text, err := os.ReadFile(Shared(t, "reference", "ndn-wire.md"))
	if err != nil {
		t.Fatal(err)
	}
	packets := map[int][]byte{}
	for _, match := range regexp.MustCompile(`(?m)^\*\*(\d+)\.\*\*.*\n\n    ([0-9a-f]+)$`).FindAllStringSubmatch(string(text), -1) {
		number, _ := strconv.Atoi(match[1])
		if packets[number], err = hex.DecodeString(match[2]); err != nil {
			t.Fatal(err)
		}
	}
	return packets
}
