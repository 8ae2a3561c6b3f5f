package acceptance

import (
	"bytes"
	"os"
	"os/signal"
	"path/filepath"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/ndnemu/ndnemu/internal/real/ndn"
	"github.com/ndnemu/ndnemu/internal/testkit"
	"github.com/ndnemu/ndnemu/internal/testkit/app"
	"github.com/ndnemu/ndnemu/internal/testkit/outside"
)

const servedLine = `
topology: {line: {routers: 3}, links: {delay: 1ms}}
routers: {capacity: 10}`

func serve(t *testing.T, scenario, sets string, faces ...string) *app.Server {
	t.Helper()
	args := []string{"serve", testkit.File(t, "served.yaml", scenario), "--log-level", "debug"}
	for set := range strings.FieldsSeq(sets) {
		args = append(args, "--set", set)
	}
	return app.Serve(t, testkit.Command(t, "controller", args...), faces...)
}

func canBePrefix(i *ndn.Interest) { i.CanBePrefix = true }
func mustBeFresh(i *ndn.Interest) { i.MustBeFresh = true }

func hopLimit(limit uint8) func(*ndn.Interest) {
	return func(i *ndn.Interest) { i.HasHopLimit, i.HopLimit = true, limit }
}

func digestOf(data *ndn.Data) func(*ndn.Interest) {
	digest := data.Digest()
	return func(i *ndn.Interest) { i.Name = i.Name.With(ndn.Component{Type: ndn.ImplicitDigest, Value: digest[:]}) }
}

func dataOf(name string, freshness time.Duration, content string) *ndn.Data {
	return ndn.NewData(ndn.NameOf(name), freshness, []byte(content))
}

func wantData(t *testing.T, got ndn.Packet, want *ndn.Data) {
	t.Helper()
	if !bytes.Equal(got.Wire, want.Wire) {
		t.Fatalf("got %x with Nack %d, want %s", got.Wire, got.Nack, want.Name)
	}
}

func wantNack(t *testing.T, a *app.App, interest *ndn.Interest) {
	t.Helper()
	if got := a.Ask(interest); got.Nack != ndn.NoRoute || !bytes.Equal(got.Wire, interest.Encode()) {
		t.Fatalf("%s gives %+v, want a Nack", interest.Name, got)
	}
}

// appPair is a consumer and a producer of /app, whose every step the test makes.
type appPair struct {
	*testing.T
	consumer, producer *app.App
}

func newAppPair(t *testing.T, s *app.Server, consumer, producer int) appPair {
	p := appPair{t, s.Dial(consumer), s.Dial(producer)}
	p.producer.Command("register", "/app")
	return p
}

// reaches sends an Interest, which must be the next that the producer gets.
func (p appPair) reaches(interest *ndn.Interest) *ndn.Interest {
	p.Helper()
	p.consumer.Send(interest.Encode())
	got := p.producer.Receive().Interest
	if !bytes.Equal(got.Name, interest.Name) {
		p.Fatalf("the producer gets %s, want %s", got.Name, interest.Name)
	}
	return got
}

func (p appPair) fromProducer(interest *ndn.Interest, data *ndn.Data) {
	p.Helper()
	p.reaches(interest)
	p.producer.Send(data.Wire)
	wantData(p.T, p.consumer.Receive(), data)
}

func (p appPair) fromCache(interest *ndn.Interest, data *ndn.Data) {
	p.Helper()
	wantData(p.T, p.consumer.Ask(interest), data)
}

func TestServeCarriesCapturedPackets(t *testing.T) {
	t.Parallel()
	captured := outside.CapturedPackets(t)
	inner := func(number int) []byte {
		packet, _ := ndn.Read(captured[number])
		return packet.Wire
	}
	s := serve(t, servedLine, "metrics.request_log=true", "r0", "r2=tcp://127.0.0.1:0", "r1")
	consumer, producer := s.Dial(0), s.Dial(1)
	for _, command := range []int{1, 3, 5} {
		producer.Send(captured[command])
		producer.Receive()
	}
	interestBytes := 0
	for _, exchange := range [][2]int{{13, 15}, {17, 18}, {19, 20}, {21, 22}, {24, 25}} {
		consumer.Send(captured[exchange[0]])
		asked := producer.Receive()
		producer.Send(captured[exchange[1]])
		got := consumer.Receive()
		if !bytes.Equal(asked.Wire, inner(exchange[0])) || !bytes.Equal(got.Wire, inner(exchange[1])) || (got.Token != nil) != (exchange[0] == 17) {
			t.Fatalf("%v arrives as %x and %+v", exchange, asked.Wire, got)
		}
		interestBytes += len(asked.Wire)
	}
	consumer.Send(captured[26])
	if got := consumer.Receive(); !bytes.Equal(got.Append(nil, got.Wire), captured[27]) {
		t.Errorf("no route gives %+v", got)
	}
	other := s.Dial(2)
	other.Send(captured[21])
	if got := other.Receive(); !bytes.Equal(got.Wire, inner(22)) {
		t.Errorf("the cache gives %x", got.Wire)
	}
	s.Stop()

	stored := testkit.Read(t, s.Out)
	groups := stored.Runs[0].Groups
	if len(groups) != 3 || groups[0].Name != "real-r0" || groups[0].FromProducer != 5 || groups[0].Failed != 1 || groups[0].MeanHops != 4 || groups[2].FromCache != 1 {
		t.Errorf("the groups are %+v", groups)
	}
	if link := stored.Table(0, "links.csv")[0]; link["from"] != "r0" || link.Number("bytes") != float64(interestBytes) {
		t.Errorf("%d bytes of Interests crossed, and the link has %v", interestBytes, link)
	}
	if logged := stored.Table(0, "requests.csv"); len(logged) != 7 || logged[0].Number("delay_ms") < 4 {
		t.Errorf("the log is %v", logged)
	}
	_, socketErr := os.Stat(strings.TrimPrefix(s.URLs[0], "unix://"))
	if _, err := os.Stat(filepath.Join(s.Out, "report.html")); err != nil || socketErr == nil {
		t.Errorf("the report gives %v, and the socket %v", err, socketErr)
	}
}

func TestServeKeepsNDNsRules(t *testing.T) {
	for _, sets := range []string{"routers.forwarder=simple", "routers.forwarder=nfd", "routers.capacity=20KB routers.eviction=lfu"} {
		t.Run(sets, func(t *testing.T) {
			t.Parallel()
			s := serve(t, servedLine, sets, "r0", "r2")
			p := newAppPair(t, s, 0, 1)
			for _, check := range []func(appPair, *app.Server){matchesInStores, matchesInPITs, keepsFreshness, endsInterests, passesNacks, keepsScopes, sharesPrefixes, followsRegistrations} {
				check(p, s)
			}
			s.Stop()
		})
	}
}

func matchesInStores(p appPair, _ *app.Server) {
	first, second := dataOf("/app/doc/v1", 0, "first"), dataOf("/app/doc/v1", 0, "second")
	p.fromProducer(app.Interest("/app/doc/v1"), first)
	p.fromCache(app.Interest("/app/doc", canBePrefix), first)
	p.fromCache(app.Interest("/app/doc/v1", digestOf(first)), first)
	p.fromProducer(app.Interest("/app/doc"), dataOf("/app/doc", 0, "shorter"))
	p.reaches(app.Interest("/app/doc/v1", digestOf(second)))
	p.producer.Send(first.Wire)
	p.producer.Send(second.Wire)
	wantData(p.T, p.consumer.Receive(), second)
	p.fromCache(app.Interest("/app/doc/v1", digestOf(first)), first)
}

func matchesInPITs(p appPair, s *app.Server) {
	data, other := dataOf("/app/pit/1", 0, "for all"), appPair{p.T, s.Dial(0), p.producer}
	p.reaches(app.Interest("/app/pit/1"))
	other.consumer.Send(app.Interest("/app/pit/1").Encode())
	other.consumer.Send(app.Interest("/app/pit", canBePrefix, mustBeFresh).Encode())
	// Under nfd, the second Interest is sent on if it comes 10 ms after the first.
	for !p.producer.Receive().Interest.CanBePrefix {
		if !strings.Contains(p.Name(), "nfd") {
			p.Error("an Interest for a pending name is sent on")
		}
	}
	p.reaches(app.Interest("/app/pit"))
	p.producer.Send(data.Wire)
	for _, a := range []*app.App{p.consumer, other.consumer, other.consumer} {
		wantData(p.T, a.Receive(), data)
	}
}

func keepsFreshness(p appPair, _ *app.Server) {
	fresh, brief := dataOf("/app/fresh", time.Hour, ""), dataOf("/app/brief", time.Millisecond, "old")
	p.fromProducer(app.Interest("/app/fresh"), fresh)
	p.fromCache(app.Interest("/app/fresh", mustBeFresh), fresh)
	p.fromProducer(app.Interest("/app/brief", mustBeFresh), brief)
	time.Sleep(2 * time.Millisecond)
	p.fromCache(app.Interest("/app/brief"), brief)
	renewed := dataOf("/app/brief", 0, "new")
	p.fromProducer(app.Interest("/app/brief", mustBeFresh), renewed)
	p.fromProducer(app.Interest("/app/brief", mustBeFresh, canBePrefix), renewed)
	p.fromCache(app.Interest("/app/brief"), renewed)
}

func endsInterests(p appPair, _ *app.Server) {
	p.reaches(app.Interest("/app/late", func(i *ndn.Interest) { i.Lifetime = 5 * time.Millisecond }))
	time.Sleep(10 * time.Millisecond)
	p.producer.Send(dataOf("/app/late", 0, "too late").Wire)
	p.producer.Command("register", "/app")
	p.reaches(app.Interest("/app/late"))
	time.Sleep(15 * time.Millisecond) // past nfd's suppression
	p.fromProducer(app.Interest("/app/late"), dataOf("/app/late", 0, "after a retransmission"))

	p.consumer.Send(app.Interest("/app/near", hopLimit(2)).Encode())
	if got := p.reaches(app.Interest("/app/far", hopLimit(3))); !got.HasHopLimit || got.HopLimit != 0 {
		p.Errorf("three routers leave a hop limit of %d", got.HopLimit)
	}
	p.fromCache(app.Interest("/app/late", hopLimit(1)), dataOf("/app/late", 0, "after a retransmission"))
}

func passesNacks(p appPair, _ *app.Server) {
	wantNack(p.T, p.consumer, app.Interest("/nowhere", canBePrefix, mustBeFresh))
	interest := app.Interest("/app/busy", hopLimit(9))
	p.producer.Send(ndn.Header{Nack: ndn.Congestion}.Append(nil, p.reaches(interest).Encode()))
	if got := p.consumer.Receive(); got.Nack != ndn.Congestion || !bytes.Equal(got.Wire, interest.Encode()) {
		p.Errorf("the producer's Nack arrives as %+v", got)
	}
	wantNack(p.T, p.producer, app.Interest("/app/own"))
}

func keepsScopes(p appPair, s *app.Server) {
	p.producer.Command("register", "/localhost/app")
	wantNack(p.T, p.consumer, app.Interest("/localhost/app/1"))
	appPair{p.T, s.Dial(1), p.producer}.fromProducer(app.Interest("/localhost/app/1"), dataOf("/localhost/app/1", 0, ""))
	wantNack(p.T, p.consumer, app.Interest("/localhost/app/1"))
}

func sharesPrefixes(p appPair, _ *app.Server) {
	p.consumer.Command("register", "/group")
	p.producer.Command("register", "/group")
	p.fromProducer(app.Interest("/group/there"), dataOf("/group/there", 0, ""))
	appPair{p.T, p.producer, p.consumer}.fromProducer(app.Interest("/group/back"), dataOf("/group/back", 0, ""))
}

func followsRegistrations(p appPair, s *app.Server) {
	near := appPair{p.T, p.consumer, s.Dial(0)}
	near.producer.Command("register", "/")
	near.fromProducer(app.Interest("/other"), dataOf("/other", 0, ""))
	p.fromProducer(app.Interest("/app/longest"), dataOf("/app/longest", 0, ""))
	near.producer.Command("register", "/app")
	near.fromProducer(app.Interest("/app/nearest"), dataOf("/app/nearest", 0, ""))
	near.producer.Command("unregister", "/app")
	p.fromProducer(app.Interest("/app/again"), dataOf("/app/again", 0, ""))
	near.producer.Close()
	s.Await("has ended")
	wantNack(p.T, p.consumer, app.Interest("/other/2"))
}

func TestServeSharesSyntheticContents(t *testing.T) {
	t.Parallel()
	s := serve(t, servedLine+`
duration: 1ms
producers:
  - {prefix: /video, at: r2, contents: 1, payload: 500B}
  - {prefix: /files, at: r2, contents: 5, files: 3, payload: 700B}
  - {prefix: /huge, at: r2, contents: 5, payload: 9000B}
clients: [{name: load, prefix: /video, at: r0, rate: 100/s, arrivals: constant}]`, "", "r0", "r1")
	a, b := s.Dial(0), s.Dial(1)
	time.Sleep(50 * time.Millisecond)
	video := a.Ask(app.Interest("/video/1")).Data
	wantData(t, a.Ask(app.Interest("/video/1", digestOf(video), mustBeFresh)), video)
	for _, name := range []string{"/files/5/2", "/files/any/name"} {
		data := a.Ask(app.Interest(name, canBePrefix)).Data
		if data.Name.String() != name || len(data.Content) != 700 || len(video.Content) != 500 {
			t.Errorf("%s gives %s with %d bytes", name, data.Name, len(data.Content))
		}
		wantData(t, b.Ask(app.Interest(name)), data)
	}
	wantNack(t, a, app.Interest("/huge/1"))
	s.Await("does not fit in a real packet")
	b.Command("register", "/files/live")
	appPair{t, a, b}.fromProducer(app.Interest("/files/live/1"), dataOf("/files/live/1", 0, ""))
	s.Stop()
	groups := testkit.Read(t, s.Out).Runs[0].Groups
	if groups[0].Requests < 2 || groups[1].FromCache != 2 || groups[1].FromProducer != 3 || groups[2].FromCache != 2 {
		t.Errorf("the groups are %+v", groups)
	}
}

func TestServeFollowsEvents(t *testing.T) {
	t.Parallel()
	// The way round the square has three links, and the failed one was the way across.
	s := serve(t, `
topology: {grid: {rows: 2, columns: 2}}
routers: {capacity: 10}
routing: {reconverge: 200ms}
events:
  - {at: 0s, link: [r0, r1], state: down}
  - {at: 400ms, router: all, drop: all}`, "", "r0", "r1")
	p := newAppPair(t, s, 0, 1)
	var arrived ndn.Packet
	for came, tries := false, 0; !came && tries < 1000; tries++ {
		p.consumer.Send(app.Interest("/app/1", hopLimit(10)).Encode())
		arrived, came = p.producer.Within(20 * time.Millisecond)
	}
	if arrived.Interest == nil || arrived.Interest.HopLimit != 6 {
		t.Fatalf("the producer gets %+v, want an Interest that has passed four routers", arrived.Interest)
	}
	p.producer.Send(dataOf("/app/1", 0, "").Wire)
	p.consumer.Receive()
	s.Stop()
}

func TestServeTakesManyConnectionsAtEachFace(t *testing.T) {
	t.Parallel()
	s := serve(t, servedLine, "topology.links.bandwidth=unlimited", "r0", "r2=tcp://127.0.0.1:0")
	apps, name := make([]*app.App, 100), func(n int) string { return "/app/" + strconv.Itoa(n) }
	for n := range apps {
		s.Dial(n%2).Produce(name(n), func(*ndn.Interest) *ndn.Data { return dataOf(name(n), 0, name(n)) })
		apps[n] = s.Dial(1 - n%2)
	}
	for n, a := range apps {
		a.Send(app.Interest(name(n)).Encode())
	}
	for n, a := range apps {
		wantData(t, a.Receive(), dataOf(name(n), 0, name(n)))
	}
	s.Stop()
}

func TestServeSavesItsResultsWhenTheTerminalCloses(t *testing.T) {
	// Under nohup the server would inherit that hang-ups are ignored. It does not inherit a handler.
	hangUps := make(chan os.Signal, 1)
	signal.Notify(hangUps, syscall.SIGHUP)
	defer signal.Stop(hangUps)
	t.Parallel()
	s := serve(t, servedLine, "", "r0")
	wantNack(t, s.Dial(0), app.Interest("/nowhere"))
	s.StopWith(syscall.SIGHUP)
	if _, err := os.Stat(strings.TrimPrefix(s.URLs[0], "unix://")); err == nil || testkit.Read(t, s.Out).Runs[0].Failed != 1 {
		t.Errorf("the socket gives %v, and the run is %+v", err, testkit.Read(t, s.Out).Runs[0])
	}
}

func TestServeFreesNames(t *testing.T) {
	t.Parallel()
	s := serve(t, servedLine+"\nevents: [{at: 150ms, router: r1, set: {capacity: 5}}, {at: 200ms, router: r2, drop: all}]", "", "r0", "r2")
	s.Dial(1).Produce("/app", func(i *ndn.Interest) *ndn.Data { return ndn.NewData(i.Name, 0, i.Name) })
	s.Dial(0).Fetch(2000, 50, func(n int) string { return "/app/" + time.Duration(n).String() }, func(data *ndn.Data) {
		if !bytes.Equal(data.Content, data.Name) {
			t.Fatalf("%s has the content %q", data.Name, data.Content)
		}
	})
	s.Await(`\b10 real names are in use, with 11 components`)
	s.Stop()
}

func TestServeClosesOnlyTheConnectionAtFault(t *testing.T) {
	t.Parallel()
	s := serve(t, servedLine+"\nproducers: [{prefix: /big, at: r0, contents: 1, payload: 8000B}]", "topology.links.bandwidth=unlimited", "r0", "r2")
	p := newAppPair(t, s, 0, 1)
	s.Dial(1).Produce("/sink", func(*ndn.Interest) *ndn.Data { return &ndn.Data{} })
	deep := "/sink" + strings.Repeat("/x", 500)
	for reason, next := range map[string]func(int) []byte{
		"passes the limit of 8800": func(int) []byte { return []byte{6, 253, 0x22, 0x5d} },
		"broken TLV":               func(int) []byte { return []byte{5, 3, 7, 9, 8} },
		"it floods":                func(n int) []byte { return app.Interest(deep + "/" + time.Duration(n).String()).Encode() },
		"it does not read":         func(int) []byte { return app.Interest("/big/1").Encode() },
	} {
		peer := s.Dial(0)
		_ = peer.SetDeadline(time.Now().Add(app.Patience))
		for n, err := 0, error(nil); err == nil && n < 1_000_000; n++ {
			_, err = peer.Write(next(n))
		}
		s.Await("closed connection .*" + reason)
		p.fromProducer(app.Interest("/app/"+reason), dataOf("/app/"+reason, 0, ""))
	}
	if closed := strings.Count(s.Log(), "closed connection"); closed != 4 {
		t.Errorf("%d connections were closed", closed)
	}
	s.Stop()
}

func TestServeRefusesWithTheReason(t *testing.T) {
	t.Parallel()
	path, dir := testkit.File(t, "served.yaml", servedLine), app.SocketDir(t)
	for args, reason := range map[string]string{
		"--nodes 127.0.0.1:1":                           "one process",
		"--shards 2":                                    "one shard",
		"--face r9=tcp://127.0.0.1:0":                   `no router "r9"`,
		"--set routers.eviction=belady":                 "all requests beforehand",
		"--set routers.strategy=nearest-replica":        "exact name",
		"--set routers.partition=shared":                "no class",
		"--set warmup={requests:5}":                     "counted out",
		"--set repeats=2":                               "one run",
		"--set clients=[{at:r0,rate:1/s,prefix:/real}]": "no synthetic producer",
	} {
		flags := strings.Fields(args)
		if flags[0] == "--set" {
			flags[1] = strings.ReplaceAll(flags[1], ":", ": ")
		}
		got := testkit.Controller(t, append([]string{"serve", path, "--face", "r0=unix://" + filepath.Join(dir, "a"), "--out", t.TempDir()}, flags...)...)
		if got.Status != 2 || !strings.Contains(got.Stderr, reason) {
			t.Errorf("%s gives status %d and %s", args, got.Status, got.Stderr)
		}
	}
}
