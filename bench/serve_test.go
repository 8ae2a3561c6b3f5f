//go:build linux

package bench

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"os/exec"
	"slices"
	"strconv"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/ndnemu/ndnemu/internal/real/ndn"
	"github.com/ndnemu/ndnemu/internal/testkit"
	"github.com/ndnemu/ndnemu/internal/testkit/app"
)

func serve(b *testing.B, args []string, faces ...string) *app.Server {
	return app.Serve(b, exec.CommandContext(b.Context(), today(b), append([]string{"serve"}, args...)...), faces...)
}

// BenchmarkServePing gives how much longer a ping from corner to corner of the loaded grid takes than its 58 links do.
func BenchmarkServePing(b *testing.B) {
	const pings, links = 50, 58
	s := serve(b, []string{grid30}, "r0", "r899")
	s.Dial(1).Produce("/demo", func(i *ndn.Interest) *ndn.Data { return ndn.NewData(i.Name, 0, nil) })
	consumer := s.Dial(0)
	var excess []float64
	for b.Loop() {
		for range pings {
			interest, began := app.Interest(fmt.Sprint("/demo/ping/", len(excess))), time.Now()
			data := consumer.Ask(interest).Data
			took := time.Since(began)
			// Each link has 1 ms of delay, and sends a bit a nanosecond.
			path := links * (2*time.Millisecond + time.Duration(8*(len(interest.Encode())+len(data.Wire))))
			excess = append(excess, (took-path).Seconds()*1000)
		}
	}
	s.Stop()
	slices.Sort(excess)
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(median(excess), "ms-over-median")
	b.ReportMetric(excess[len(excess)*95/100], "ms-over-p95")
	b.ReportMetric(excess[len(excess)-1], "ms-over-worst")
}

// BenchmarkServeFile fetches 50 MB across the loaded grid, and then again at another face.
func BenchmarkServeFile(b *testing.B) {
	const segment, segments, window = 8000, 6250, 100
	file := make([]byte, segment*segments)
	_, _ = rand.NewChaCha8([32]byte{}).Read(file)
	part := func(name ndn.Name) []byte {
		number, _ := strconv.Atoi(strings.TrimPrefix(name.String(), "/file/"))
		return file[number*segment:][:segment]
	}
	var seconds [2][]float64
	for b.Loop() {
		var produced atomic.Int64
		s := serve(b, []string{grid30, "--set", "routers.capacity=20000"}, "r0", "r30", "r899")
		s.Dial(2).Produce("/file", func(i *ndn.Interest) *ndn.Data {
			produced.Add(1)
			return ndn.NewData(i.Name, time.Minute, part(i.Name))
		})
		for face := range seconds {
			got, began := make(map[string]bool), time.Now()
			s.Dial(face).Fetch(segments, window, func(n int) string { return fmt.Sprint("/file/", n) }, func(data *ndn.Data) {
				got[string(data.Name)] = true
				if !bytes.Equal(data.Content, part(data.Name)) {
					b.Fatalf("%s has other bytes", data.Name)
				}
			})
			if seconds[face] = append(seconds[face], time.Since(began).Seconds()); len(got) != segments {
				b.Fatalf("%d segments arrived", len(got))
			}
		}
		s.Stop()
		if groups := testkit.Read(b, s.Out).Runs[0].Groups; produced.Load() != segments || groups[2].FromCache != segments {
			b.Fatalf("the producer was asked %d times, and caches answered the second face %d times", produced.Load(), groups[2].FromCache)
		}
	}
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(median(seconds[0]), "s-from-producer")
	b.ReportMetric(median(seconds[1]), "s-from-caches")
}

// BenchmarkServeThroughput counts the Data that one connection gets across ten routers, all of it from a real producer.
// The connection carries as many Interests again.
func BenchmarkServeThroughput(b *testing.B) {
	const requests, window = 300_000, 5000
	scenario := testkit.File(b, "line.yaml", "topology: {line: {routers: 10}, links: {bandwidth: unlimited, delay: 1ms}}\nrouters: {capacity: 100}")
	payload := make([]byte, 1024)
	var rates, cpuRates []float64
	for b.Loop() {
		command := exec.CommandContext(b.Context(), today(b), "serve", scenario)
		s := app.Serve(b, command, "r0", "r9")
		s.Dial(1).Produce("/demo", func(i *ndn.Interest) *ndn.Data { return ndn.NewData(i.Name, 0, payload) })
		began := time.Now()
		s.Dial(0).Fetch(requests, window, func(n int) string { return "/demo/" + strconv.Itoa(n) }, func(*ndn.Data) {})
		rates = append(rates, requests/time.Since(began).Seconds())
		s.Stop()
		cpuRates = append(cpuRates, requests/(command.ProcessState.UserTime()+command.ProcessState.SystemTime()).Seconds())
	}
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(median(rates), "data/s")
	b.ReportMetric(median(cpuRates), "data/cpu-s")
}
