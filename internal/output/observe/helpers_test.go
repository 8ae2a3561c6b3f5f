package observe_test

import (
	"maps"
	"net/http"
	"net/http/httptest"
	"net/url"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/google/pprof/profile"

	"github.com/ndnemu/ndnemu/internal/testkit"
)

func TestMain(m *testing.M) { testkit.Main(m) }

// twoPolicies differ only in a parameter. The short line gives each kind of actor a fair share of the work.
const twoPolicies = `
duration: 1s
topology: {line: {routers: 2}, links: {loss: 0.01}}
routers: {capacity: 10}
producers: [{prefix: /a, at: [r1], contents: 10000}]
clients: [{prefix: /a, at: [r0], rate: 1000/s, lifetime: 20ms}]
sweep:
  routers.placement: [{name: prob, p: 0.2}, {name: prob, p: 0.8}]
`

// run runs twoPolicies in a process of its own, which must succeed.
func run(t *testing.T, dir string, env []string, flags ...string) testkit.Output {
	t.Helper()
	command := testkit.Command(t, "controller", append([]string{"run", testkit.File(t, "s.yaml", twoPolicies), "--out", dir}, flags...)...)
	command.Env = append(command.Env, env...)
	output := testkit.Finish(t, command)
	if output.Status != 0 {
		t.Fatalf("exit status %d:\n%s", output.Status, output.Stderr)
	}
	return output
}

// upload is one request to a receiver.
type upload struct {
	path, user, password, tenant string
	query                        url.Values
	sampleTypes                  string
	profile                      *profile.Profile
}

// receiver stands in for Pyroscope: it decodes what is posted to it.
type receiver struct {
	*httptest.Server
	mutex   sync.Mutex
	uploads []upload
}

func newReceiver(t testing.TB) *receiver {
	r := new(receiver)
	r.Server = httptest.NewServer(http.HandlerFunc(func(_ http.ResponseWriter, request *http.Request) {
		u := upload{path: request.URL.Path, query: request.URL.Query(), tenant: request.Header.Get("X-Scope-OrgID")}
		u.user, u.password, _ = request.BasicAuth()
		file, _, err := request.FormFile("profile")
		if err == nil {
			u.profile, err = profile.Parse(file)
		}
		if err != nil {
			t.Errorf("an upload cannot be decoded: %v", err)
			return
		}
		if file, header, err := request.FormFile("sample_type_config"); err == nil {
			text := make([]byte, header.Size)
			length, _ := file.Read(text)
			u.sampleTypes = string(text[:length])
		}
		r.mutex.Lock()
		defer r.mutex.Unlock()
		r.uploads = append(r.uploads, u)
	}))
	t.Cleanup(r.Close)
	return r
}

// received gives the uploads whose period is measured in "cpu" or in "space".
func (r *receiver) received(kind string) []upload {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	return slices.DeleteFunc(slices.Clone(r.uploads), func(u upload) bool { return u.profile.PeriodType.Type != kind })
}

func profilesOf(uploads []upload) (profiles []*profile.Profile) {
	for _, u := range uploads {
		profiles = append(profiles, u.profile)
	}
	return profiles
}

func readProfile(t *testing.T, dir, name string) *profile.Profile {
	t.Helper()
	p, err := profile.ParseData([]byte(testkit.Text(t, filepath.Join(dir, "profiles", name))))
	if err != nil {
		t.Fatal(err)
	}
	return p
}

// labelled gives the combinations of values of the samples that have all these labels.
func labelled(profiles []*profile.Profile, keys ...string) []string {
	found := map[string]bool{}
	for _, p := range profiles {
		for _, sample := range p.Sample {
			var values []string
			for _, key := range keys {
				values = append(values, sample.Label[key]...)
			}
			if len(values) == len(keys) {
				found[strings.Join(values, " ")] = true
			}
		}
	}
	return slices.Sorted(maps.Keys(found))
}

// total adds up one type of value over the samples under a function whose name contains within.
func total(t *testing.T, p *profile.Profile, valueType, within string) (sum int64) {
	t.Helper()
	index, err := p.SampleIndexByName(valueType)
	if err != nil {
		t.Fatal(err)
	}
	for _, sample := range p.Sample {
		if within == "" || slices.ContainsFunc(sample.Location, func(l *profile.Location) bool {
			return slices.ContainsFunc(l.Line, func(line profile.Line) bool { return strings.Contains(line.Function.Name, within) })
		}) {
			sum += sample.Value[index]
		}
	}
	return sum
}
