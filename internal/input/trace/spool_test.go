package trace

import (
	"bytes"
	"cmp"
	"crypto/sha256"
	"encoding/binary"
	"fmt"
	"hash/crc32"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"pgregory.net/rapid"

	"github.com/ndnemu/ndnemu/caching"
	"github.com/ndnemu/ndnemu/internal/testkit/outside"
)

func TestSortingOnDiskMatchesSortingInMemory(outer *testing.T) {
	rapid.Check(outer, func(t *rapid.T) {
		type entry struct {
			at   int
			name string
		}
		clients, top := rapid.IntRange(1, 5).Draw(t, "clients"), rapid.IntRange(0, 12).Draw(t, "top")
		byClient, counts, earliest := make([][]entry, clients), map[string]int{}, 50
		var text strings.Builder
		for i := range rapid.IntRange(1, 200).Draw(t, "requests") {
			e := entry{rapid.IntRange(0, 50).Draw(t, "at"), rapid.StringMatching("[ab01]{1,3}").Draw(t, "name")}
			fmt.Fprintf(&text, "%d %s 1\n", e.at, e.name)
			byClient[i%clients], earliest = append(byClient[i%clients], e), min(earliest, e.at)
			counts[e.name]++
		}
		job := newJob(outer, text.String(), spec{Format: "webcachesim"}, clients, true)
		if _, err := prepareWithin([]Job{job}, top, rapid.IntRange(1, 2000).Draw(t, "budget")); err != nil {
			t.Fatal(err)
		}
		spool := open(outer, job)
		defer spool.Close()
		countOf := map[uint64]int{}
		for client, want := range byClient {
			slices.SortStableFunc(want, func(a, b entry) int { return cmp.Compare(a.at, b.at) })
			var got []entry
			for _, record := range records(outer, spool, client) {
				label, _ := spool.Label(record.Content)
				got = append(got, entry{int(record.At/time.Second) + earliest, label})
				countOf[record.Content]++
				if record.Content > uint64(top) && record.Content <= 1<<40 {
					t.Fatalf("%s has the number %d", label, record.Content)
				}
			}
			if !slices.Equal(got, want) {
				t.Fatalf("client %d has %v, want %v", client, got, want)
			}
		}
		var ranked []int
		for _, count := range counts {
			ranked = append(ranked, -count)
		}
		slices.Sort(ranked)
		for rank := range min(top, len(ranked)) {
			if countOf[uint64(rank+1)] != -ranked[rank] {
				t.Fatalf("content %d has %d requests, want %d", rank+1, countOf[uint64(rank+1)], -ranked[rank])
			}
		}
	})
}

// mixedJobs are three traces of one prefix: plain lines, a log in order, and a log whose times go back.
func mixedJobs(t testing.TB) []Job {
	random := rand.New(rand.NewPCG(1, 2))
	name := func() string {
		id := random.IntN(1 + random.IntN(3000))
		if id%1000 == 999 {
			return strings.Repeat("long", 200) + fmt.Sprint(id)
		}
		return fmt.Sprintf([]string{"%d", "/video/%d", "0%d", "é%d"}[id%4], id)
	}
	var plain, ordered, shuffled strings.Builder
	for i := range 4000 {
		fmt.Fprintf(&plain, []string{"%s\n", "%s\r\n", " %s\n", "%s \r", "# remark\n%s\n\n"}[random.IntN(5)], name())
		fmt.Fprintf(&ordered, "%d %s 1\n", i/7, name())
		fmt.Fprintf(&shuffled, "%d,%s,user%d\n", random.IntN(500), name(), random.IntN(400))
	}
	return []Job{
		newJob(t, plain.String(), spec{Format: "lines"}, 1, false),
		newJob(t, ordered.String(), spec{Format: "webcachesim", Spread: true}, 3, true),
		newJob(t, "time,name,client\n"+shuffled.String(), spec{Spread: true}, 300, true),
	}
}

// Stored studies are resumed by a digest of their spools, so these bytes must not change.
func TestSpoolsAreTheSameHoweverOftenMemoryFills(t *testing.T) {
	const want = "75cde7dd171af2a0f152129bcb102e314e87787de06de744201fbd93761dafe1"
	jobs := mixedJobs(t)
	for _, budget := range []int{sortBudget, 50_000, 3000, 200} {
		must(prepareWithin(jobs, 100, budget))
		digest := sha256.New()
		for _, job := range jobs {
			digest.Write(must(os.ReadFile(job.SpoolPath)))
		}
		if got := fmt.Sprintf("%x", digest.Sum(nil)); got != want {
			t.Errorf("within %d bytes the spools have the digest %s, want %s", budget, got, want)
		}
	}
}

func TestTracesOfOnePrefixShareTheirNumbers(t *testing.T) {
	jobs := []Job{newJob(t, "x\nx\ny\n9\nz\n", spec{}, 1, false), newJob(t, "1 z 1\n2 9 1\n3 y 1\n4 y 1\n", spec{}, 1, false)}
	for i, reading := range must(PrepareAll(jobs, 1)) {
		if want := []string{"5 requests for 4 distinct names", "4 requests for 3 distinct names"}[i]; !strings.Contains(reading.Notes[0], want) {
			t.Errorf("no %q in %q", want, reading.Notes[0])
		}
	}
	a, b := records(t, open(t, jobs[0]), 0), records(t, open(t, jobs[1]), 0)
	if a[2].Content != 1 || b[2] != a[2] || b[1] != a[3] || b[0] != a[4] {
		t.Errorf("y, the top name of both, 9 and z are numbered %v and %v", a[2:], b[:3])
	}
}

func TestNamesWithTheSameNumberAreMovedApart(t *testing.T) {
	work := &workspace{dir: t.TempDir(), budget: sortBudget}
	defer work.close()
	names := newNameCounter(work)
	const clash = key(firstHashed+5) << spareBits
	for _, k := range []key{clash + 1, clash, clash + 1<<spareBits} {
		names.batch = append(names.batch, keyed[batchCount]{uint64(k), batchCount{count: 1}})
	}
	names.distinct = []int64{0}
	numbers := must(names.number(0))
	got := []uint64{numbers.content(clash), numbers.content(clash + 1), numbers.content(clash + 1<<spareBits)}
	if !slices.Equal(got, []uint64{firstHashed + 5, firstHashed + 6, firstHashed + 7}) {
		t.Errorf("numbers are %v", got)
	}
}

func TestCursorsRunAtOnce(t *testing.T) {
	spool := prepared(t, newJob(t, strings.Repeat("0\n1\n2\n3\n", 2000), spec{}, 4, false), 0)
	var group sync.WaitGroup
	for client := range 4 {
		group.Go(func() {
			cursor, count := spool.Cursor(client), 0
			for record, more := cursor.Next(); more && record.Content == firstNumeric+uint64(client); record, more = cursor.Next() {
				count++
			}
			if count != 2000 {
				t.Errorf("client %d read %d of its records: %v", client, count, cursor.Err())
			}
		})
	}
	group.Wait()
	if spool.Cursor(4).Err() == nil || spool.Cursor(-1).Err() == nil {
		t.Error("a client out of range has a cursor")
	}
}

func smallSpool(t testing.TB) (path string, content []byte) {
	job := newJob(t, "time,name\n1,a\n2,7\n3,a\n4,b\n", spec{}, 2, true)
	prepared(t, job, 1).Close()
	return job.SpoolPath, must(os.ReadFile(job.SpoolPath))
}

func rewrite(t testing.TB, path string, content []byte) {
	if err := os.WriteFile(path, content, 0o600); err != nil {
		t.Fatal(err)
	}
}

func TestAnyDamageIsRefused(t *testing.T) {
	path, good := smallSpool(t)
	for at := range good {
		flipped := bytes.Clone(good)
		flipped[at] ^= 0x10
		for _, damaged := range [][]byte{flipped, good[:at]} {
			rewrite(t, path, damaged)
			if spool, err := Open(path); err == nil {
				spool.Close()
				t.Fatalf("damage at byte %d went unseen", at)
			}
		}
	}
}

func TestASpoolCutAfterOpenFailsItsCursor(t *testing.T) {
	job := newJob(t, strings.Repeat("a\n", 5000), spec{}, 1, false)
	cursor := prepared(t, job, 1).Cursor(0)
	if err := os.Truncate(job.SpoolPath, 4000); err != nil {
		outside.Missing(t, "a way to cut an open file ("+err.Error()+")")
	}
	for more := true; more; {
		_, more = cursor.Next()
	}
	if cursor.Err() == nil {
		t.Error("the trace just ended early")
	}
}

// FuzzSpool mends the checksum, to reach the checks behind it.
func FuzzSpool(f *testing.F) {
	path, good := smallSpool(f)
	f.Add(good[:len(good)-checksumSize])
	f.Fuzz(func(t *testing.T, body []byte) {
		rewrite(t, path, binary.LittleEndian.AppendUint32(bytes.Clone(body), crc32.Checksum(body, castagnoli)))
		spool, err := Open(path)
		if err != nil {
			return
		}
		defer spool.Close()
		for client := range spool.Clients() {
			cursor, previous := spool.Cursor(client), time.Duration(0)
			for record, more := cursor.Next(); more; record, more = cursor.Next() {
				if record.At < previous || record.At > spool.Span() || record.Content < 1 || record.Content > caching.MaxContent {
					t.Fatalf("got %+v after %v", record, previous)
				}
				previous = record.At
				spool.Label(record.Content)
			}
		}
	})
}

func BenchmarkPrepare(b *testing.B) {
	const requests = 1_000_000
	var text strings.Builder
	for i := range requests {
		fmt.Fprintf(&text, "%d /video/%d 1024\n", i/100, i*7919%300_007)
	}
	job := newJob(b, text.String(), spec{Spread: true}, 30, true)
	for b.Loop() {
		if _, err := PrepareAll([]Job{job}, RankedNames); err != nil {
			b.Fatal(err)
		}
	}
	b.ReportMetric(float64(b.N)*requests/b.Elapsed().Seconds(), "requests/s")
}
