package textfile

import "testing"

// FuzzXZDictionary looks for a header that makes the search for the dictionary's size panic.
func FuzzXZDictionary(f *testing.F) {
	f.Add([]byte("\xfd7zXZ\x00\x00\x04\xe6\xd6\xb4\x46\x02\x00\x21\x01\x16\x00\x00\x00\x74\x2f\xe5\xa3"))
	f.Fuzz(func(_ *testing.T, head []byte) { xzDictionary(head) })
}
