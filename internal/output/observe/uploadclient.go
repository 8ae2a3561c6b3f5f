package observe

import (
	"context"
	"errors"
	"log/slog"
	"net/http"
	"net/http/httptrace"
	"sync/atomic"
	"time"
)

// uploadTimeout is less than a stretch, so that a server that hangs cannot make uploads pile up.
const uploadTimeout = 10 * time.Second

// The pause between the tries of an upload doubles from the first of these to the second.
const firstPause, longestPause = 100 * time.Millisecond, 5 * time.Second

// uploadClient makes the requests of pyroscope-go, which by itself can neither repeat them, give them up, nor say
// what went wrong without quoting the URL. It makes one at a time.
type uploadClient struct {
	client   http.Client
	password string
	context  context.Context
	giveUp   context.CancelCauseFunc
	failing  atomic.Bool     // the last try failed
	warned   map[string]bool // by the kind of problem
}

func newUploadClient(password string) *uploadClient {
	c := &uploadClient{password: password, warned: map[string]bool{}, client: http.Client{
		Transport: &http.Transport{Proxy: http.ProxyFromEnvironment},
		Timeout:   uploadTimeout,
		// A redirect would turn the upload into a GET that seems to succeed.
		CheckRedirect: func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse },
	}}
	c.context, c.giveUp = context.WithCancelCause(context.Background())
	return c
}

// Do sends one upload, again and again while the server is not ready for it.
func (c *uploadClient) Do(request *http.Request) (*http.Response, error) {
	for pause, waited := firstPause, false; ; pause, waited = min(2*pause, longestPause), true {
		found := c.try(request)
		c.failing.Store(found != problem{})
		switch {
		case found == problem{}:
			if waited && c.warned[keptKind] {
				c.once("back", slog.Info, "Pyroscope takes profiles, and gets those that were kept", "server", request.URL.Host)
			}
			return &http.Response{StatusCode: http.StatusOK, Body: http.NoBody}, nil
		case !found.passing || c.context.Err() != nil:
			c.once(found.kind, slog.Warn, "profiles do not reach Pyroscope; runs are not affected", "server", request.URL.Host, "problem", found.text)
			return nil, errDropped
		}
		c.once(keptKind, slog.Warn, "Pyroscope takes no profiles yet; they are kept, and sent again", "server", request.URL.Host, "problem", found.text)
		select {
		case <-time.After(pause):
		case <-c.context.Done():
		}
	}
}

const keptKind = "kept"

var errDropped = errors.New("the upload was dropped")

func (c *uploadClient) once(kind string, log func(string, ...any), message string, attributes ...any) {
	if !c.warned[kind] {
		c.warned[kind] = true
		log(message, attributes...)
	}
}

func (c *uploadClient) try(request *http.Request) problem {
	var sent atomic.Bool
	trace := &httptrace.ClientTrace{WroteRequest: func(wrote httptrace.WroteRequestInfo) { sent.Store(wrote.Err == nil) }}
	request = request.Clone(httptrace.WithClientTrace(c.context, trace))
	var response *http.Response
	var err error
	if request.Body, err = request.GetBody(); err == nil {
		response, err = c.client.Do(request)
	}
	if err != nil {
		// What was sent and not answered may have been stored, and sent again it would count twice.
		return unanswered(err, !sent.Load())
	}
	defer response.Body.Close()
	return problemOf(response, c.password)
}
