package ndnemu_test

import (
	"context"
	"errors"
	"fmt"
	"log"
	"strings"

	"github.com/ndnemu/ndnemu"
)

const line = `
warmup: 2s
duration: 10s
topology: {line: {routers: 3}}
routers: {capacity: 20}
producers: [{prefix: /video, at: r0, contents: 500}]
clients: [{at: r2, rate: 200/s}]
`

func ExampleRun() {
	scenario, err := ndnemu.Parse(line + "sweep: {routers.placement: [lce, lcd]}")
	if err != nil {
		log.Fatal(err)
	}
	results, err := ndnemu.Run(context.Background(), scenario, ndnemu.Options{})
	if err != nil {
		log.Fatal(err)
	}
	for _, warning := range results.Warnings {
		log.Print(warning)
	}
	lce, lcd := results.Runs[0], results.Runs[1]
	fmt.Println(lcd.Params["routers.placement"], "has more hits:", lcd.HitRatio > lce.HitRatio)
	// Output: lcd has more hits: true
}

// A search that a sweep cannot express: the least cache, in steps of doubling, that answers half of all requests.
func ExampleScenario_With() {
	base, err := ndnemu.Parse(line, "clients.0.popularity={name: zipf, alpha: 1}")
	if err != nil {
		log.Fatal(err)
	}
	for capacity := 16; ; capacity *= 2 {
		scenario, err := base.With(fmt.Sprint("routers.capacity=", capacity))
		if err != nil {
			log.Fatal(err)
		}
		results, err := ndnemu.Run(context.Background(), scenario, ndnemu.Options{})
		if err != nil {
			log.Fatal(err)
		}
		if results.Runs[0].HitRatio >= 0.5 {
			fmt.Println(capacity)
			return
		}
	}
	// Output: 64
}

func ExampleResult_Table() {
	scenario, err := ndnemu.Parse(line)
	if err != nil {
		log.Fatal(err)
	}
	results, err := ndnemu.Run(context.Background(), scenario, ndnemu.Options{})
	if err != nil {
		log.Fatal(err)
	}
	routers, err := results.Runs[0].Table("routers.csv")
	if err != nil {
		log.Fatal(err)
	}
	for _, row := range routers {
		fmt.Println(row["router"], "holds", row.Number("cached_items"))
	}
	// Output:
	// r0 holds 20
	// r1 holds 20
	// r2 holds 20
}

func ExampleInputError() {
	_, err := ndnemu.Parse(strings.Replace(line, "10s", "10", 1))
	if bad, is := errors.AsType[*ndnemu.InputError](err); is {
		fmt.Println("line", bad.Line, "key", bad.Key)
	}
	// Output: line 3 key duration
}
