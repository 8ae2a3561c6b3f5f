package observe

import (
	"cmp"
	"net/url"
	"strings"
	"time"
	"unicode"

	"github.com/ndnemu/ndnemu/internal/base/badinput"
)

// Pyroscope says where continuous profiles go.
type Pyroscope struct {
	URL            string // empty for nowhere
	User, Password string // for basic authentication
	Tenant         string
	// Wait is how long a process that is ending waits for its last uploads. 0 is two seconds at most.
	Wait time.Duration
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
	case p.Wait < 0:
		return p, badinput.At("--pyroscope-wait", 0, "write a time such as 2m", "is negative")
	case strings.ContainsFunc(p.Tenant, unicode.IsControl):
		return p, badinput.At("--pyroscope-tenant", 0, "remove it", "holds a line end or other control character")
	}
	return p, nil
}
