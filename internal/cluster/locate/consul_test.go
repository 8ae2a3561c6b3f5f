package locate

import (
	"context"
	"encoding/json"
	"fmt"
	"net/http"
	"net/http/httptest"
	"strings"
	"sync"
	"testing"
)

func TestConsulURLsAsPeopleWriteThem(t *testing.T) {
	// It answers as a reverse proxy before Consul would, and fails with what it was asked.
	agent := httptest.NewServer(http.HandlerFunc(func(out http.ResponseWriter, request *http.Request) {
		user, password, _ := request.BasicAuth()
		http.Error(out, fmt.Sprintf("asked for %s by %q, let in: %t", request.URL.Path, user, password == "s3cret/@"), http.StatusTeapot)
	}))
	defer agent.Close()
	host := strings.TrimPrefix(agent.URL, "http://")
	for address, want := range map[string]string{
		agent.URL + "/":                          `for /v1/health/service/n by ""`,
		host + "/":                               `for /v1/health/service/n by ""`,
		agent.URL + "/consul/":                   `for /consul/v1/health/service/n by ""`,
		"http://me:s3cret%2F%40@" + host + "/":   `for /v1/health/service/n by "me", let in: true`,
		"me:s3cret/@@" + host:                    `by "me", let in: true`,
		"http://me:s3cret%@" + host:              "write % as %25",
		"ftp://me:s3cret@" + host:                "Unknown protocol scheme",
		"http://me:s3cret@" + host + ":nonsense": "invalid port",
	} {
		t.Setenv("CONSUL_HTTP_ADDR", address)
		for _, flag := range []string{address, FromEnvironment} {
			consul, err := NewConsul(flag, "n")
			said := fmt.Sprint(err)
			if err == nil {
				said = fmt.Sprint(consul.Find(t.Context()))
			}
			if !strings.Contains(said, want) || strings.Contains(said, "s3cret") {
				t.Errorf("%s gives %s, want %q and no password", address, said, want)
			}
		}
	}
}

func TestNodesWithOneHostNameAndPortRegisterApart(t *testing.T) {
	ids := make(chan string, 2)
	agent := httptest.NewServer(http.HandlerFunc(func(_ http.ResponseWriter, request *http.Request) {
		var service struct{ ID string }
		if strings.HasSuffix(request.URL.Path, "/register") && json.NewDecoder(request.Body).Decode(&service) == nil {
			ids <- service.ID
		}
	}))
	defer agent.Close()
	consul, err := NewConsul(agent.URL, DefaultService)
	if err != nil {
		t.Fatal(err)
	}
	ctx, stop := context.WithCancel(t.Context())
	var nodes sync.WaitGroup
	defer nodes.Wait()
	defer stop()
	for range 2 {
		nodes.Go(func() { consul.Announce(ctx, "", DefaultPort) })
	}
	if first, second := <-ids, <-ids; first == second {
		t.Errorf("both register as %s", first)
	}
}
