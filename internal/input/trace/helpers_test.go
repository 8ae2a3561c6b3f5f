package trace

import (
	"bytes"
	"compress/gzip"
	"encoding/binary"
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"github.com/klauspost/compress/zstd"
	"github.com/ulikunitz/xz"

	"github.com/ndnemu/ndnemu/internal/input/scenario"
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
	job := Job{Spec: spec, Path: filepath.Join(dir, "trace"), Clients: clients, NeedTimes: needTimes, SpoolPath: filepath.Join(dir, "spool")}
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
	if _, err := PrepareAll([]Job{job}, topContents); err != nil {
		t.Fatal(err)
	}
	return open(t, job)
}

// read gives the replay of a job, and how it was read. It checks that the settings which the reading
// records give the same spool.
func read(t testing.TB, job Job) (string, Reading, error) {
	t.Helper()
	readings, err := PrepareAll([]Job{job}, 2)
	if err != nil {
		return "", Reading{}, err
	}
	again := Job{Spec: readings[0].Spec, Path: job.Path, Clients: job.Clients, NeedTimes: readings[0].Timed, SpoolPath: job.SpoolPath + "2"}
	second, err := PrepareAll([]Job{again}, 2)
	if err != nil || !reflect.DeepEqual(second[0].Spec, again.Spec) || !bytes.Equal(must(os.ReadFile(job.SpoolPath)), must(os.ReadFile(again.SpoolPath))) {
		t.Fatalf("the recorded %+v does not repeat the reading: %+v, %v", again.Spec, second, err)
	}
	return replay(t, open(t, job)), readings[0], nil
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

func xzed(content string) string {
	var packed bytes.Buffer
	writer := must(xz.WriterConfig{DictCap: 1 << 12}.NewWriter(&packed))
	must(writer.Write([]byte(content)))
	writer.Close()
	return packed.String()
}

// vscsi packs pairs of a time in microseconds and a block, as writes of 512 bytes.
func vscsi(version uint16, pairs ...uint64) string {
	var packed []byte
	for ; len(pairs) > 0; pairs = pairs[2:] {
		command, numbers := []uint16{0x2a, version << 8}, []uint32{0x800000f4, 512, 1}
		fields := []any{numbers, command, pairs[1], pairs[0]}
		if version == 2 {
			fields = []any{command, numbers, pairs[1], pairs[0], uint64(30)}
		}
		for _, field := range fields {
			packed = must(binary.Append(packed, binary.LittleEndian, field))
		}
	}
	return string(packed)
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
