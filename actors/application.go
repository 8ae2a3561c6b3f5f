package actors

import (
	"fmt"
	"log/slog"

	"github.com/ndnemu/ndnemu/internal/real/faces"
	"github.com/ndnemu/ndnemu/internal/real/names"
	"github.com/ndnemu/ndnemu/internal/real/ndn"
)

// application is the program at the other end of a connection.
type application struct {
	*faces.Connection
	routes map[string]*names.Route // by the bytes of the prefix
	held   int                     // about the bytes that its open requests and its routes take
	floods bool
}

const (
	// mostHeld is about 50,000 unanswered Interests with short names.
	mostHeld = 64 << 20
	// mostHeldByAll stops a program that connects again and again, since the Interests of a closed connection live on.
	mostHeldByAll = 1 << 30
)

// weight is about the memory that a request or a route of some bytes takes.
func weight(name ndn.Name, bytes int) int { return 512 + 2*bytes + 200*name.Len() }

// hold reports whether the application may have so much more. Otherwise it is closed.
func (a *application) hold(bytes int) bool {
	if a.floods = a.held+bytes > mostHeld; a.floods {
		a.Close(fmt.Errorf("it floods: its unanswered Interests and its prefixes take over %d MiB", mostHeld>>20))
		return false
	}
	a.held += bytes
	return true
}

func (a *application) owner() names.Owner { return names.Owner{Face: a.Face, Connection: a.ID} }

func (t *realTraffic) application(c *faces.Connection) *application {
	if t.apps[c.ID] == nil {
		t.apps[c.ID] = &application{Connection: c, routes: map[string]*names.Route{}}
	}
	return t.apps[c.ID]
}

func (t *realTraffic) obey(app *application, command *ndn.Command) {
	prefix := command.Prefix
	switch route := app.routes[string(prefix)]; {
	case command.Verb == ndn.Register && route == nil && app.hold(weight(prefix, len(prefix))):
		app.routes[string(prefix)] = t.names.Register(prefix, app.owner())
		// Only the first few are news, and an application must not be able to fill the log.
		if mostLogged := 10; len(app.routes) <= mostLogged {
			slog.Info(fmt.Sprintf("%s registered %.200s", app, prefix))
		}
	case command.Verb == ndn.Unregister && route != nil:
		t.names.Unregister(route, app.owner())
		delete(app.routes, string(prefix))
		app.held -= weight(prefix, len(prefix))
	}
}

// forget drops the routes of a connection that has ended. Its Interests run their course, as they would in a network.
func (t *realTraffic) forget(app *application) {
	for _, route := range app.routes {
		t.names.Unregister(route, app.owner())
	}
	delete(t.apps, app.ID)
}
