package observe

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"log/slog"
	"net/http"
	"net/url"
	"strings"
	"sync"
	"sync/atomic"
	"time"
	"unicode"

	"github.com/ndnemu/ndnemu/internal/base/badinput"
)

// uploadTimeout is less than a stretch, so that a server that hangs cannot make uploads pile up.
const uploadTimeout = 10 * time.Second

// Pyroscope says where continuous profiles go.
type Pyroscope struct {
	URL            string // empty for nowhere
	User, Password string // for basic authentication
	Tenant         string
}

// checked moves credentials out of the URL. Its errors quote nothing, since any part may be a secret.
func (p Pyroscope) checked() (Pyroscope, error) {
	address, err := url.Parse(p.URL)
	if err != nil || address.Scheme != "http" && address.Scheme != "https" || address.Hostname() == "" {
		return p, badinput.At("--pyroscope", 0, "write one such as http://localhost:4040", "is no http or https URL")
	}
	password, _ := address.User.Password()
	p.User, p.Password = cmp.Or(p.User, address.User.Username()), cmp.Or(p.Password, password)
	address.User = nil
	p.URL = address.String()
	switch {
	case p.User != "" && p.Password == "":
		return p, badinput.At("--pyroscope-user", 0, "set NDNEMU_PYROSCOPE_PASSWORD", "has no password")
	case p.User == "" && p.Password != "":
		return p, badinput.At("--pyroscope-password", 0, "add --pyroscope-user", "has no user")
	case strings.ContainsFunc(p.Tenant, unicode.IsControl):
		return p, badinput.At("--pyroscope-tenant", 0, "remove it", "holds a line end or other control character")
	}
	return p, nil
}

// uploadClient makes the requests of pyroscope-go, which by itself can neither give them up nor say what went
// wrong without quoting the URL and the server's answer.
type uploadClient struct {
	client   http.Client
	context  context.Context
	giveUp   context.CancelCauseFunc
	failing  atomic.Bool // the last upload failed
	warnOnce sync.Once
}

func newUploadClient() *uploadClient {
	c := &uploadClient{client: http.Client{
		Transport: &http.Transport{Proxy: http.ProxyFromEnvironment},
		Timeout:   uploadTimeout,
		// A redirect would turn the upload into a GET that seems to succeed.
		CheckRedirect: func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse },
	}}
	c.context, c.giveUp = context.WithCancelCause(context.Background())
	return c
}

// Do sends one upload, and warns of the first that fails.
func (c *uploadClient) Do(request *http.Request) (*http.Response, error) {
	response, err := c.client.Do(request.WithContext(c.context))
	if err == nil {
		// pyroscope-go would read the body to its end, however long.
		response.Body.Close()
		response.Body = http.NoBody
	}
	problem := problemOf(response, err)
	if c.failing.Store(problem != ""); problem != "" {
		c.warnOnce.Do(func() {
			slog.Warn("profiles do not reach Pyroscope; runs are not affected", "server", request.URL.Host, "problem", problem)
		})
	}
	return response, err
}

func problemOf(response *http.Response, err error) string {
	if withURL, found := errors.AsType[*url.Error](err); found {
		err = withURL.Err
	}
	if err != nil {
		return err.Error()
	}
	answer := fmt.Sprintf("it answered %d %s", response.StatusCode, http.StatusText(response.StatusCode))
	switch status := response.StatusCode; {
	case status < http.StatusMultipleChoices:
		return ""
	case status == http.StatusUnauthorized || status == http.StatusForbidden:
		return answer + "; check the user, password and tenant"
	case status < http.StatusBadRequest || status == http.StatusNotFound:
		return answer + "; check the URL"
	}
	return answer
}
