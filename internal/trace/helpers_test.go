package trace

import (
	"bytes"
	"compress/gzip"
	"encoding/binary"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/klauspost/compress/zstd"

	"github.com/ndnemu/ndnemu/internal/scenario"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// newJob writes a trace into a folder of its own.
func newJob(t testing.TB, content string, spec scenario.Trace, clients int, needTimes bool) Job {
	t.Helper()
	dir := t.TempDir()
	job := Job{spec, filepath.Join(dir, "trace"), clients, needTimes, filepath.Join(dir, "spool")}
	if err := os.WriteFile(job.Path, []byte(content), 0o600); err != nil {
		t.Fatal(err)
	}
	return job
}

func open(t testing.TB, job Job) *Spool {
	t.Helper()
	spool, err := Open(job.SpoolPath)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { spool.Close() })
	return spool
}

func prepared(t testing.TB, job Job, topContents int) *Spool {
	t.Helper()
	if err := PrepareAll([]Job{job}, topContents); err != nil {
		t.Fatal(err)
	}
	return open(t, job)
}

func records(t testing.TB, spool *Spool, client int) []Record {
	t.Helper()
	var all []Record
	cursor := spool.Cursor(client)
	for record, more := cursor.Next(); more; record, more = cursor.Next() {
		all = append(all, record)
	}
	if cursor.Err() != nil {
		t.Fatal(cursor.Err())
	}
	return all
}

// replay spells a spool out as "a b@1s | c", with a bar between clients.
func replay(t testing.TB, spool *Spool) string {
	t.Helper()
	var words []string
	for client := range spool.Clients() {
		if client > 0 {
			words = append(words, "|")
		}
		for _, record := range records(t, spool, client) {
			label, known := spool.Label(record.Content)
			if !known {
				t.Fatalf("content %d has no label", record.Content)
			}
			if record.At > 0 {
				label += fmt.Sprint("@", record.At)
			}
			words = append(words, label)
		}
	}
	return strings.Join(words, " ")
}

func gzipped(content string) string {
	var packed bytes.Buffer
	writer := gzip.NewWriter(&packed)
	must(writer.Write([]byte(content)))
	writer.Close()
	return packed.String()
}

func zstded(content string) string {
	return string(must(zstd.NewWriter(nil)).EncodeAll([]byte(content), nil))
}

// oracle packs pairs of a time and an id.
func oracle(pairs ...uint64) string {
	var packed []byte
	for ; len(pairs) > 0; pairs = pairs[2:] {
		packed = binary.LittleEndian.AppendUint32(packed, uint32(pairs[0]))
		packed = binary.LittleEndian.AppendUint64(packed, pairs[1])
		packed = binary.LittleEndian.AppendUint32(packed, 512)
		packed = binary.LittleEndian.AppendUint64(packed, 1<<64-1)
	}
	return string(packed)
}
