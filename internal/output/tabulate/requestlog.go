package tabulate

import (
	"fmt"
	"strconv"
	"strings"
	"time"

	"github.com/ndnemu/ndnemu/caching"
	"github.com/ndnemu/ndnemu/internal/model/plan"
	"github.com/ndnemu/ndnemu/internal/output/metrics"
)

func (m Measurement) requests(t *table, log *RequestLog) error {
	t.header("time_s client name delay_ms hops server outcome")
	names := newContentNames(m.Plan)
	return log.Each(func(r *metrics.Request) {
		t.text(decimal(r.Start, time.Second), plan.EndpointName(plan.ClientKind, r.Client), m.fullName(names, r.Name))
		if r.Source == metrics.Failed {
			t.text("", "", "", "failed").end()
			return
		}
		outcome := "producer"
		if r.Source == metrics.FromCache {
			outcome = "cache"
		}
		t.text(decimal(r.End-r.Start, time.Millisecond)).ints(int64(r.Hops)).text(m.Plan.Name(r.Server), outcome).end()
	})
}

// FullNames writes names as the request log has them, and as events take them.
func FullNames(p *plan.Plan) func(caching.Name) string {
	m, names := Measurement{Plan: p}, newContentNames(p)
	return func(name caching.Name) string { return m.fullName(names, name) }
}

func (m Measurement) fullName(names contentNames, name caching.Name) string {
	prefix := strings.TrimSuffix(m.Plan.Prefixes.Text(name.Prefix()), "/") + "/"
	chunk := ""
	if name.Chunked() {
		chunk = "/" + strconv.Itoa(name.Chunk())
	}
	if name.Private() {
		return prefix + "private/" + strconv.FormatUint(name.Content(), 10) + chunk
	}
	return prefix + strings.TrimPrefix(names.of(name.Prefix(), name.Content()), "/") + chunk
}

// decimal writes a duration exactly, in a unit that is a power of ten.
func decimal(d, unit time.Duration) string {
	fraction := strconv.FormatInt(int64(unit+d%unit), 10)[1:]
	return strings.TrimSuffix(fmt.Sprintf("%d.%s", d/unit, strings.TrimRight(fraction, "0")), ".")
}
