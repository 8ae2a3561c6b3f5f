package trace

import (
	"bytes"
	"errors"
	"regexp"

	"github.com/ndnemu/ndnemu/internal/input/table"
)

// The Common Log Format of Apache, nginx and others, and the Combined one, which adds fields at the end:
//
//	192.0.2.1 - frank [02/Mar/2021:10:00:00 +0000] "GET /a.html HTTP/1.1" 200 2326
var commonLogFormat = format{
	name: "clf", timed: true,
	fits: func(s *source) bool {
		return 2*s.passing(commonLogStart.Match) >= len(s.head) && !s.headerNamesColumns()
	},
	open: func(s *source) (rowReader, error) {
		// The first ten are numbered as awk numbers them.
		return s.openCut((&commonLog{source: s}).cut, "client", "ident", "user", "time", "zone", "request", "url", "protocol", "status", "size", "method")
	},
}

var (
	commonLogStart = regexp.MustCompile(`^[^"]+ \[\d\d?/\w{3}/\d{4}:[^]]+\][^"]*"`)
	errCommonLog   = errors.New("the line is cut off, or not in Common Log Format")
)

type commonLog struct {
	*source
	words [][]byte
	url   []byte
}

func (l *commonLog) cut(cells [][]byte, line table.Line) ([][]byte, error) {
	head, rest, _ := bytes.Cut(line.Text, []byte(`"`))
	open, end := bytes.LastIndex(head, []byte(" [")), bytes.LastIndexByte(head, ']')
	request, status, size, tail := cutRequest(rest)
	if open < 0 || end < open || size == nil {
		return cells, errCommonLog
	}
	// A line that was cut off may have the next one joined to it.
	if bytes.Contains(request, []byte(`] "`)) || bytes.Count(head, []byte(" [")) > 1 && bytes.Count(head, []byte(" - - ")) > 1 {
		return cells, errCommonLog
	}
	method, url, protocol := splitRequest(request)
	if len(url) == 0 {
		l.odd("skipped for asking for no URL", line.Number)
		return cells, errNoRequest
	}
	if (bytes.Count(tail, []byte(`"`))-bytes.Count(tail, []byte(`\"`)))%2 == 1 {
		l.odd("cut off after the size, and replayed all the same", line.Number)
	}
	host, client, ident, user := l.cutWho(head[:open])
	if len(host) > 0 && url[0] == '/' {
		l.url = append(append(l.url[:0], host...), url...)
		url = l.url
	}
	date := head[open+2 : end]
	_, zone, _ := bytes.Cut(date, []byte(" "))
	return append(cells, client, ident, user, date, zone, request, url, protocol, status, size, method), nil
}

// cutRequest ends the request at the first quote that a status and a size follow, since old servers do
// not escape the quotes inside it. The size is nil if there is no such quote.
func cutRequest(text []byte) (request, status, size, tail []byte) {
	for end := 0; end < len(text); end++ {
		next := bytes.Index(text[end:], []byte(`" `))
		if next < 0 {
			break
		}
		end += next
		status, tail, _ = bytes.Cut(bytes.TrimLeft(text[end+2:], " "), []byte(" "))
		size, tail, _ = bytes.Cut(bytes.TrimLeft(tail, " "), []byte(" "))
		if (len(status) == 3 && isWhole(status) || string(status) == "-") && (isWhole(size) || string(size) == "-") {
			return text[:end], status, size, tail
		}
	}
	return nil, nil, nil, nil
}

// splitRequest allows spaces in the URL, and no protocol, as in HTTP/0.9. It gives no URL for what a
// server logs of a timeout ("-") or of bytes that were not HTTP.
func splitRequest(request []byte) (method, url, protocol []byte) {
	method, url, _ = bytes.Cut(request, []byte(" "))
	if len(method) < 3 || bytes.ContainsFunc(method, func(c rune) bool { return (c|0x20 < 'a' || c|0x20 > 'z') && c != '-' && c != '_' }) {
		return nil, nil, nil
	}
	if last := bytes.LastIndexByte(url, ' ') + 1; bytes.HasPrefix(url[last:], []byte("HTTP/")) {
		url, protocol = url[:last], url[last:]
	}
	return method, bytes.TrimSpace(url), protocol
}

// cutWho reads what stands before the time. A virtual host may lead, as in "example.org:443 192.0.2.1 - -".
// It is given without its port.
func (l *commonLog) cutWho(text []byte) (host, client, ident, user []byte) {
	l.words = appendFields(l.words[:0], text, "")
	words := l.words
	switch n := len(words); {
	case n == 0:
		return nil, nil, nil, nil
	case n < 3:
		return nil, words[0], nil, nil
	case string(words[1]) == "-": // a user's name may have spaces
		return nil, words[0], words[1], words[2]
	case n == 4 && bytes.Count(words[0], []byte(":")) <= 1 && !bytes.HasSuffix(words[0], []byte(",")) && !bytes.HasSuffix(words[0], []byte(":")):
		if host, _, _ = bytes.Cut(words[0], []byte(":")); len(bytes.Trim(host, "0123456789.")) == 0 {
			host = nil // a proxy's address
		}
	}
	words = words[len(words)-3:]
	return host, words[0], words[1], words[2]
}
