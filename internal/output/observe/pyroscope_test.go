package observe_test

import (
	"fmt"
	"io"
	"maps"
	"net/http"
	"net/http/httptest"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/grafana/pyroscope-go"

	"github.com/ndnemu/ndnemu/internal/output/observe"
	"github.com/ndnemu/ndnemu/internal/testkit"
)

const secret = "s3cret-word"

func TestUploadsTellPoliciesAndActorKindsApart(t *testing.T) {
	var want []string
	for _, p := range []string{"0.2", "0.8"} {
		for _, kind := range []string{"client", "producer", "router"} {
			want = append(want, fmt.Sprintf("local prob lru prob(p=%s)/lru %s", p, kind))
		}
	}
	server := newReceiver(t)
	var got []string
	// Samples fall by chance, so the runs grow until every combination has had one.
	for seconds := 200; len(got) < len(want) && seconds < 30000; seconds *= 2 {
		run(t, t.TempDir(), nil, "--pyroscope", server.URL, "--set", fmt.Sprintf("duration=%ds", seconds))
		got = labelled(profilesOf(server.received("cpu")), "node", "placement", "eviction", "policy", "actor_kind")
	}
	if !slices.Equal(got, want) {
		t.Errorf("the samples are labelled\n%s\nwant\n%s", strings.Join(got, "\n"), strings.Join(want, "\n"))
	}
}

func TestAShortRunFlushesWithItsCredentials(t *testing.T) {
	for name, give := range map[string]func(url string) (env, flags []string){
		"flags before variables": func(url string) (env, flags []string) {
			return []string{"NDNEMU_PYROSCOPE_PASSWORD=other"},
				[]string{"--pyroscope", url, "--pyroscope-user", "lab", "--pyroscope-password", secret, "--pyroscope-tenant", "team"}
		},
		"variables": func(url string) (env, flags []string) {
			return []string{"NDNEMU_PYROSCOPE_USER=lab", "NDNEMU_PYROSCOPE_PASSWORD=" + secret, "NDNEMU_PYROSCOPE_TENANT=team"}, []string{"--pyroscope", url}
		},
		"URL": func(url string) (env, flags []string) {
			return nil, []string{"--pyroscope", strings.Replace(url, "//", "//lab:"+secret+"@", 1), "--pyroscope-tenant", "team"}
		},
	} {
		t.Run(name, func(t *testing.T) {
			server := newReceiver(t)
			env, flags := give(server.URL + "/behind/proxy")
			output := run(t, t.TempDir(), env, append(flags, "--log-level", "debug")...)
			if strings.Contains(output.Stdout+output.Stderr, secret) || strings.Contains(output.Stderr, "Pyroscope") {
				t.Errorf("the log has a warning or the password:\n%s", output.Stderr)
			}
			for _, kind := range []string{"cpu", "space"} {
				uploads := server.received(kind)
				if len(uploads) == 0 {
					t.Fatalf("no %s profile arrived", kind)
				}
				u := uploads[0]
				if u.path != "/behind/proxy/ingest" || u.user != "lab" || u.password != secret || u.tenant != "team" {
					t.Errorf("went to %s as %s:%s for tenant %q", u.path, u.user, u.password, u.tenant)
				}
				if name := u.query.Get("name"); !strings.HasPrefix(name, "ndnemu{host=") || !strings.HasSuffix(name, ",node=local,role=controller}") {
					t.Errorf("the series is %s", name)
				}
			}
		})
	}
}

func TestABadServerGivesOneWarningAndTheSameResults(t *testing.T) {
	plain := t.TempDir()
	run(t, plain, nil)
	for name, c := range map[string]struct {
		handler http.HandlerFunc
		problem string
	}{
		"hangs": {func(_ http.ResponseWriter, r *http.Request) {
			_, _ = io.Copy(io.Discard, r.Body)
			<-r.Context().Done()
		}, "no answer within 2s"},
		"drops the connection": {func(http.ResponseWriter, *http.Request) { panic(http.ErrAbortHandler) }, "problem="},
		"refuses and echoes": {func(w http.ResponseWriter, _ *http.Request) {
			http.Error(w, "wrong password "+secret, http.StatusUnauthorized)
		}, "401 Unauthorized; check the user"},
		"is full":            {func(w http.ResponseWriter, _ *http.Request) { refuse(w, seriesLimit) }, "raise its -ingester.max-global-series-per-tenant"},
		"has another reason": {func(w http.ResponseWriter, _ *http.Request) { refuse(w, "no disk for "+secret) }, "422 Unprocessable Entity: no disk for ***"},
		"redirects":          {func(w http.ResponseWriter, r *http.Request) { http.Redirect(w, r, "/login", http.StatusFound) }, "302 Found; check the URL"},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			server := httptest.NewServer(c.handler)
			defer server.Close()
			dir := t.TempDir()
			log := run(t, dir, nil, "--pyroscope", strings.Replace(server.URL, "//", "//lab:"+secret+"@", 1)+"?key="+secret, "--log-level", "debug").Stderr
			if strings.Count(log, "warning: profiles") != 1 || !strings.Contains(log, c.problem) || strings.Contains(log, secret) {
				t.Errorf("want one warning with %q and no password, got:\n%s", c.problem, log)
			}
			testkit.SameResults(t, plain, dir)
		})
	}
}

func TestBadFlagsAreRefusedWithoutQuotingSecrets(t *testing.T) {
	server := newReceiver(t)
	host, scenario := strings.TrimPrefix(server.URL, "http://"), testkit.File(t, "s.yaml", twoPolicies)
	for _, c := range [][]string{
		{"--pyroscope: is no http", "--pyroscope", host},
		{"--pyroscope: is no http", "--pyroscope", "http://lab:" + secret + "%zz@" + host},
		{"--pyroscope-user: has no password", "--pyroscope", server.URL, "--pyroscope-user", "lab"},
		{"--pyroscope-password: has no user", "--pyroscope", server.URL, "--pyroscope-password", secret},
		{"--pyroscope-tenant: holds a line end", "--pyroscope", server.URL, "--pyroscope-tenant", "team\n"},
		{"--pyroscope-wait: is negative", "--pyroscope", server.URL, "--pyroscope-wait", "-1s"},
		{"write HOST:PORT", "--metrics-listen", "9464"},
		{"choose a free port", "--metrics-listen", host},
	} {
		output := testkit.Controller(t, append([]string{"run", scenario, "--out", t.TempDir()}, c[1:]...)...)
		if output.Status != 2 || !strings.Contains(output.Stderr, c[0]) || strings.Contains(output.Stderr, secret) {
			t.Errorf("%q gives status %d and %q, want 2 and %q", c[1:], output.Status, output.Stderr, c[0])
		}
	}
	help := testkit.Command(t, "controller", "run", "--help")
	help.Env = append(help.Env, "NDNEMU_PYROSCOPE_PASSWORD="+secret)
	if text := testkit.Finish(t, help).Stdout; strings.Contains(text, secret) || !strings.Contains(text, "--pyroscope-password") {
		t.Errorf("the help is:\n%s", text)
	}
}

// No real server takes part in these tests, so the measure is what pyroscope.Start sends.
func TestUploadsHaveTheFormOfTheSDKs(t *testing.T) {
	ours, theirs := newReceiver(t), newReceiver(t)
	start(t, observe.Options{Pyroscope: observe.Pyroscope{URL: ours.URL}}, observe.Process{}).Stop()
	sdk, err := pyroscope.Start(pyroscope.Config{ApplicationName: "ndnemu", ServerAddress: theirs.URL})
	if err != nil {
		t.Fatal(err)
	}
	sdk.Flush(true)
	if err := sdk.Stop(); err != nil {
		t.Fatal(err)
	}
	form := func(u upload) string {
		text := fmt.Sprintln(u.path, slices.Sorted(maps.Keys(u.query)), len(u.query.Get("from")), len(u.query.Get("until")), u.sampleTypes)
		for _, key := range []string{"spyName", "sampleRate", "units", "aggregationType"} {
			text += " " + u.query.Get(key)
		}
		for _, kind := range u.profile.SampleType {
			text += " " + kind.Type
		}
		return text
	}
	for _, kind := range []string{"cpu", "space"} {
		if got, want := form(ours.received(kind)[0]), form(theirs.received(kind)[0]); got != want {
			t.Errorf("a %s upload is\n%s\nwant\n%s", kind, got, want)
		}
	}
}

func TestUploadsAreContinuousWhileCapturesComeAndGo(t *testing.T) {
	observe.SetPeriod(t, 50*time.Millisecond)
	server := newReceiver(t)
	observer := start(t, observe.Options{Pyroscope: observe.Pyroscope{URL: server.URL}}, observe.Process{Role: "node", Node: "a,b={c}"})
	sampled := func(run string) func() bool {
		return func() bool { return slices.Contains(labelled(profilesOf(server.received("cpu")), "policy"), run) }
	}
	burn(t, "before", sampled("before"))
	capture := startCapture(t)
	burn(t, "during", sampled("during"))
	captured := parse(t, stopCapture(t, capture).CPU)
	burn(t, "after", sampled("after"))
	observer.Stop()

	if runs := labelled(captured, "run"); !slices.Equal(runs, []string{"during"}) {
		t.Errorf("the capture has the runs %q", runs)
	}
	if name := server.received("cpu")[0].query.Get("name"); !strings.HasSuffix(name, ",node=a_b__c_,role=node}") {
		t.Errorf("the series is %s", name)
	}
	if observe.Sampling() {
		t.Error("the profiler is still on")
	}
}
