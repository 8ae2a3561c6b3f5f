package scenario

import (
	"fmt"
	"testing"

	"github.com/ndnemu/ndnemu/internal/input/units"
)

const twoClasses = `duration: 10s
topology: {line: 3}
producers:
  - {prefix: /a, at: r0, contents: 10, files: {chunks: 5, except: {files: 2, chunks: 9}}}
  - {prefix: /b, at: r0, contents: 10}
clients:
  - {prefix: /a, at: r2, rate: 1/s}
  - {prefix: /b, at: r2, rate: 2/s}
`

func TestMistakesInFilesStoresAndMemories(t *testing.T) {
	for set, words := range map[string]string{
		"producers.0.files=0": "from 1 to 1048576",
		"producers.0.files={chunks: 5, except: {files: 11, chunks: 1}}": "from 1 to 10",
		"producers.0.files.except.1={files: 2, chunks: 1}":              "listed twice",
		"producers.2={prefix: /a, at: r1, files: 6}":                    "other files",
		"producers.2={prefix: /c, at: r1, files: 6, contents: 2e9}":     "give contents from 1 to 1073741823",
		"clients.1.chunk_rate=5/s":                                      "has no files",
		"routers.strategy=multi-path":                                   `did you mean "multipath"`,
		"routers.classes=[/a]":                                          `no class covers "/b"`,
		"routers.classes=[/a, /b, a/]":                                  "each class once",
		"routers.partition={name: static, shares: [1, 2, 3]}":           "write 2 numbers",
		"routers.partition={name: static, shares: [0, 0]}":              "not all 0",
		"routers.partition={name: fair, shares: [1, 1]}":                "fair takes no shares",
		"routers.reservations={files: 1, capacity: 5}":                  "prefix is missing",
		"routers.reservations={prefix: /c, files: 1, capacity: 5}":      "no client asks",
		"routers.reservations={prefix: /a, files: 11, capacity: 5}":     "from 1 to 10",
		"routers.memory={name: serial, fib_cache: true}":                "serial takes no fib_cache",
		"routers.memory={name: serial, pit: 15}":                        "add a unit",
		"routers.overrides.*.capacity=1":                                "is empty",
	} {
		_, err := parse(twoClasses, set)
		wantBadInput(t, err, "--set", words)
	}
}

func TestFilesStoresAndMemoriesReadBack(t *testing.T) {
	checkRoundTrips(t, mustParse(t, twoClasses+`routers:
  classes: [b/, /]
  reservations: {prefix: a, files: [3, 1], capacity: 4, at: [r1]}
  overrides: [{at: r0, memory: none, partition: shared}]
sweep:
  routers.partition: [null, {name: static, shares: [1, 2.5]}, min-miss]
  routers.memory: [serial, {name: parallel, fib_cache: false}]
  clients.*.rate: [3/s, 4/s]
`))
}

func TestAStarStandsForEveryItemOfAList(t *testing.T) {
	rates := func(text string, sets ...string) string {
		var all []units.Rate
		for _, run := range mustParse(t, text, sets...).Runs {
			all = append(all, run.Scenario.Clients[0].Rate, run.Scenario.Clients[1].Rate)
		}
		return fmt.Sprint(all)
	}
	swept := twoClasses + "sweep:\n  clients.*.rate: [3/s, 4/s]\n"
	wantEqual(t, "a set", rates(twoClasses, "clients.*.rate=7/s"), "[7/s 7/s]")
	wantEqual(t, "a sweep", rates(swept), "[3/s 3/s 4/s 4/s]")
	wantEqual(t, "a pinned sweep", rates(swept, "clients.*.rate=7/s"), "[7/s 7/s]")
	wantEqual(t, "a pinned item", rates(twoClasses+"sweep:\n  clients.1.rate: [3/s, 4/s]\n", "clients.*.rate=7/s"), "[7/s 7/s]")
	_, err := parse(swept, "clients.1.rate=7/s")
	wantBadInput(t, err, "--set", "would undo")
}
