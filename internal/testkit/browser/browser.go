// Package browser drives headless Chromium for tests, through its DevTools protocol on a pipe.
package browser

import (
	"bufio"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"github.com/ndnemu/ndnemu/internal/testkit"
)

// Page is the one tab of a browser, which ends with the test.
type Page struct {
	// Requests are the addresses that the page has asked for.
	Requests []string

	t        testing.TB
	commands *os.File
	replies  *bufio.Reader
	session  string
	sent     int
}

// Find gives the path of Chromium.
func Find(t testing.TB) string {
	t.Helper()
	for _, name := range []string{"chromium", "chromium-browser", "google-chrome"} {
		if path, err := exec.LookPath(name); err == nil && runtime.GOOS != "windows" {
			return path
		}
	}
	testkit.Missing(t, "Chromium")
	return ""
}

// Start opens an empty page in a browser that can resolve no name. An uncaught error of a script, or anything that a
// security policy blocks, fails the test.
func Start(t testing.TB) *Page {
	t.Helper()
	program := Find(t)
	check := func(err error) {
		if err != nil {
			t.Fatal(err)
		}
	}
	// Chromium's helpers may outlive it for a moment, which would fail the clean-up of t.TempDir.
	profile, err := os.MkdirTemp("", "chromium")
	check(err)
	itsInput, commands, err := os.Pipe()
	check(err)
	replies, itsOutput, err := os.Pipe()
	check(err)
	command := exec.CommandContext(t.Context(), program, "--headless", "--no-sandbox", "--disable-gpu", "--disable-dev-shm-usage", "--no-first-run", "--no-proxy-server", "--hide-scrollbars",
		"--disable-background-networking", "--disable-component-update", "--disable-sync", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
		"--user-data-dir="+profile, "--remote-debugging-pipe")
	command.ExtraFiles = []*os.File{itsInput, itsOutput}
	check(command.Start())
	itsInput.Close()
	itsOutput.Close()
	t.Cleanup(func() {
		_ = command.Wait() // the end of the test has killed it
		commands.Close()
		replies.Close()
		os.RemoveAll(profile)
	})
	p := &Page{t: t, commands: commands, replies: bufio.NewReader(replies)}
	target := p.call("Target.createTarget", `{"url": "about:blank"}`).TargetID
	p.session = p.call("Target.attachToTarget", `{"targetId": %q, "flatten": true}`, target).SessionID
	for _, domain := range []string{"Runtime", "Network", "Log"} {
		p.call(domain+".enable", "{}")
	}
	p.Resize(1200)
	return p
}

// result has the fields of all answers that are used here.
type result struct {
	TargetID, SessionID string
	Data                []byte
	Result              struct{ Value json.RawMessage }
	ExceptionDetails    json.RawMessage
}

type message struct {
	ID     int
	Method string
	Error  json.RawMessage
	Result result
	Params struct {
		Request          struct{ URL string }
		Entry            struct{ Source, Text string }
		ExceptionDetails json.RawMessage
	}
}

// call takes the parameters as a format of JSON.
func (p *Page) call(method, format string, args ...any) result {
	p.t.Helper()
	p.sent++
	session := ""
	if p.session != "" {
		session = fmt.Sprintf(`"sessionId": %q, `, p.session)
	}
	fmt.Fprintf(p.commands, `{"id": %d, %s"method": %q, "params": %s}`+"\x00", p.sent, session, method, fmt.Sprintf(format, args...))
	for {
		var m message
		text, err := p.replies.ReadBytes(0)
		if err == nil {
			err = json.Unmarshal(text[:len(text)-1], &m)
		}
		switch {
		case err != nil || m.Error != nil:
			p.t.Fatalf("%s: %v %s", method, err, m.Error)
		case m.ID == p.sent:
			return m.Result
		case m.Method == "Network.requestWillBeSent" && !strings.HasPrefix(m.Params.Request.URL, "data:"):
			p.Requests = append(p.Requests, m.Params.Request.URL)
		case m.Method == "Runtime.exceptionThrown", m.Params.Entry.Source == "security":
			p.t.Errorf("the page has an error: %s%s", m.Params.Entry.Text, m.Params.ExceptionDetails)
		}
	}
}

func quote(text string) []byte {
	quoted, _ := json.Marshal(text) // a string always can be
	return quoted
}

// Open loads an address.
func (p *Page) Open(address string) {
	p.t.Helper()
	p.call("Page.navigate", `{"url": %s}`, quote(address))
	p.Await(`location.href !== "about:blank" && document.readyState === "complete"`)
}

// Value gives the value of a JavaScript expression. That is not held to the page's security policy.
func Value[T any](p *Page, expression string) (value T) {
	p.t.Helper()
	got := p.call("Runtime.evaluate", `{"expression": %s, "returnByValue": true, "awaitPromise": true}`, quote(expression))
	if got.ExceptionDetails != nil || json.Unmarshal(got.Result.Value, &value) != nil {
		p.t.Fatalf("%s gives %s%s", expression, got.Result.Value, got.ExceptionDetails)
	}
	return value
}

// Do runs JavaScript statements, and lets the page draw what follows from them.
func (p *Page) Do(statements string) {
	p.t.Helper()
	Value[bool](p, "{"+statements+"}; new Promise(done => requestAnimationFrame(() => requestAnimationFrame(() => done(true))))")
}

// Text is what a reader sees of the first element that a selector matches.
func (p *Page) Text(selector string) string {
	p.t.Helper()
	return Value[string](p, fmt.Sprintf(`document.querySelector(%s)?.innerText ?? ""`, quote(selector)))
}

// Await waits until an expression is true.
func (p *Page) Await(expression string) {
	p.t.Helper()
	testkit.Eventually(p.t, func() (bool, string) {
		if Value[bool](p, "Boolean("+expression+")") {
			return true, ""
		}
		return false, fmt.Sprintf("%s, in a page that says:\n%.3000s", expression, p.Text("body"))
	})
}

// AwaitText waits until an element's text matches a regular expression.
func (p *Page) AwaitText(selector, pattern string) {
	p.t.Helper()
	p.Await(fmt.Sprintf(`new RegExp(%s).test(document.querySelector(%s)?.innerText)`, quote(pattern), quote(selector)))
}

// Pixels counts those of the first canvas that have exactly a colour, given as 0xRRGGBB.
func (p *Page) Pixels(colour int) int {
	p.t.Helper()
	return Value[int](p, fmt.Sprintf(`(canvas => {
		const data = new DataView(canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height).data.buffer);
		let count = 0;
		for (let at = 0; at < data.byteLength; at += 4) count += data.getUint32(at) === %d;
		return count;
	})(document.querySelector("canvas"))`, int64(colour)<<8|255))
}

// Press strikes a key, given by its name in the DOM and its Windows code.
func (p *Page) Press(key string, code int) {
	p.t.Helper()
	for _, kind := range []string{"rawKeyDown", "keyUp"} {
		p.call("Input.dispatchKeyEvent", `{"type": %q, "key": %q, "windowsVirtualKeyCode": %d}`, kind, key, code)
	}
}

// Resize sets the width of the window.
func (p *Page) Resize(width int) {
	p.t.Helper()
	p.call("Emulation.setDeviceMetricsOverride", `{"width": %d, "height": 900, "deviceScaleFactor": 1, "mobile": false}`, width)
}

// Print switches to the style of a printed page.
func (p *Page) Print() { p.call("Emulation.setEmulatedMedia", `{"media": "print"}`) }

// DisableScripts holds for the pages that are opened from then on.
func (p *Page) DisableScripts() { p.call("Emulation.setScriptExecutionDisabled", `{"value": true}`) }

// CheckWidths fails the test if the page scrolls sideways on a desktop or a phone. Where NDNEMU_SCREENSHOTS names a
// folder, it saves there what each shows from an element down.
func (p *Page) CheckWidths(name, from string) {
	p.t.Helper()
	for _, width := range []int{390, 1200} {
		p.Resize(width)
		p.Do("")
		p.Do(fmt.Sprintf("document.querySelector(%s).scrollIntoView()", quote(from)))
		if Value[bool](p, "document.documentElement.scrollWidth > document.documentElement.clientWidth") {
			p.t.Errorf("the page scrolls sideways at %d px", width)
		}
		if dir := os.Getenv("NDNEMU_SCREENSHOTS"); dir != "" {
			picture := p.call("Page.captureScreenshot", `{"captureBeyondViewport": %v}`, from == "body").Data
			if err := os.WriteFile(filepath.Join(dir, fmt.Sprintf("%s-%d.png", name, width)), picture, 0o666); err != nil {
				p.t.Error(err)
			}
		}
	}
}
