package trace

import (
	"encoding/binary"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/ndnemu/ndnemu/internal/base/badinput"
)

func logLine(who string, second int, request, rest string) string {
	return fmt.Sprintf("%s [02/Mar/2021:10:00:%02d +0000] \"%s\" %s\n", who, second, request, rest)
}

func get(second int, url string) string {
	return logLine("192.0.2.1 - -", second, "GET "+url+" HTTP/1.1", "200 100")
}

const (
	browser = `200 7 "http://example.org/?a=\"b\" 200 1" "Mozilla/5.0 (X11; Linux) (KHTML, like Gecko)"`
	squid   = "1286536309.450     93 192.0.2.1 TCP_MISS/200 507 GET http://a/1 - HIER_DIRECT/192.0.2.9 text/html\n" +
		"1286536309.500      0 192.0.2.2 NONE/400 3 NONE error:invalid-request - HIER_NONE/- text/html\n" +
		"1286536310.450      2 2001:db8::1 TCP_MEM_HIT/200 9 GET http://a/2 ann HIER_NONE/- -\n"
)

// knownFormats are read with no key set.
var knownFormats = []struct {
	name, format, content, want string
	sizes                       []int64
}{
	{"common", "clf", get(0, "/a?x=1") + get(5, "/b"), "/a?x=1 /b@5s", []int64{100, 100}},
	{"combined", "clf", logLine("2001:db8::1 - ann lee", 0, "GET /a HTTP/2.0", browser) + logLine("::1 - -", 1, "HEAD /b HTTP/1.0", `304 - "-" "-"`), "/a /b@1s", []int64{7, 0}},
	{"out of order", "clf", get(3, "/a") + get(1, "/b") + get(2, "/c"), "/a /b /c", nil},
	{"zones", "clf", get(0, "/a") + strings.Replace(get(1, "/b"), "10:00:01 +0000", "11:00:01 +0100", 1), "/a /b@1s", nil},
	{"odd requests", "clf", logLine("h - -", 0, "GET /old", "200 1") + logLine("h - -", 1, "GET /a b HTTP/1.0", "200 1") +
		logLine("h - -", 2, `GET /\"c\" HTTP/1.0`, "404 -") + logLine("h - -", 3, `GET /d" x HTTP/1.0`, "404 -"), `/old /a b@1s /\"c\"@2s /d" x@3s`, nil},
	{"no request", "clf", logLine("h - -", 0, "-", "408 -") + logLine("h - -", 0, `\x16\x03 \x01`, "400 9") + logLine("h - -", 0, "", "400 0") + get(1, "/a"), "/a", nil},
	{"virtual hosts", "clf", logLine("a.org:80 192.0.2.1 - -", 0, "GET /x HTTP/1.1", browser) + logLine("b.org:443 ::1 - -", 1, "GET /x HTTP/1.1", browser), "a.org/x b.org/x@1s", nil},
	{"proxies and syslog", "clf", logLine("192.0.2.1, 192.0.2.7 - -", 0, "GET /x HTTP/1.1", "200 1") + logLine("192.0.2.1 192.0.2.7 - -", 1, "GET /x HTTP/1.1", "200 1") +
		logLine("Mar  2 10:00:02 web nginx[7]: 192.0.2.1 - -", 2, "GET /x HTTP/1.1", "200 1"), "/x /x@1s /x@2s", nil},
	{"cut in the browser's name", "clf", get(0, "/a") + logLine("h - -", 1, "GET /b HTTP/1.1", browser[:60]), "/a /b@1s", nil},
	{"squid", "squid", squid, "http://a/1 http://a/2@1s", []int64{507, 9}},
	{"flat JSON", "jsonl", `{"ts": 0, "url": "\/caf\u00e9", "size": 5}` + "\n" + `{"tags": [{"url": "}"}], "url":"/café"}`, "/café /café", []int64{5, 0}},
	{"nested JSON", "jsonl", `{"id": 7, "user": {"name": "ann"}, "key": 18446744073709551615}`, "18446744073709551615", nil},
	{"Caddy", "jsonl", `{"ts": 1.5, "request": {"tls": {}, "uri": "/a"}, "user": {"name": "ann"}}`, "/a", nil},
	{"u.data", "movielens", "196\t242\t3\t881250949\n186\t302\t3\t881250958\n", "242 302@9s", nil},
	{"u.data from a spreadsheet", "movielens", "\"1\";\"7\";\"3,5\";\"881250949\"\n;;;\n2;8;3;881250950\n3;7;3;881250951\n", "7 8@1s 7@2s", nil},
	{"ratings.dat", "movielens", "1::122::4.5::838985046\n1::185::5::838985047\n", "122 185@1s", nil},
	{"ratings.csv", "movielens", "userId,movieId,rating,timestamp\n1,31,2.5,1260759144\n1,1029,3.0,1260759179\n", "31 1029@35s", nil},
	{"twitter", "twitter", "0,nz:u:a,6,113,7,get,0\n1,b,\"c,3,20,8,set,3600\n", `nz:u:a b,"c`, []int64{113, 20}},
	{"wikimedia upload", "wikimedia", "relative_unix\thashed_path_query\timage_type\tresponse_size\ttime_firstbyte\n0\t-889152392\tjpeg\t17446\t1.88E-4\n", "-889152392", []int64{17446}},
	{"wikimedia text", "wikimedia", "relative_unix\thashed_host_path_query\tresponse_size\ttime_firstbyte\n0\t1714473446\t20546\t2.8E-4\n", "1714473446", []int64{20546}},
	{"wikimedia with no header", "wikimedia", "9\t1714473446\t20546\t2.8E-4\n9\t-889152392\t17\t0.1\n", "1714473446 -889152392", []int64{20546, 17}},
	{"wikibench", "wikibench", "929840891 1190146243.303 http://w/a -\n929840892 1190146243.306 http://w/b save\n", "http://w/a http://w/b", nil},
	{"arc", "arc", "800 3 0 0\n16 1 10 1\n801 2 10 2\n", "800 801 802 16 801 802", []int64{512, 512, 512, 512, 512, 512}},
	{"arc with no request numbers", "arc", "1 1 0 0\n2 1 0 0\n3 2 0 0\n", "1 2 3 4", nil},
	{"lirs", "lirs", "1\n*\n2\n1\n*\n", "1 2 1", nil},
	{"lirs with a late mark", "lirs", strings.Repeat("1\n", 150) + "*\n2\n", strings.Repeat("1 ", 150) + "2", nil},
	{"a name that is *", "lines", "a\n*\n", "a *", nil},
	{"webcachesim", "webcachesim", "1 7 100\n2 8 5\n3 7 100\n", "7 8 7", []int64{100, 5, 100}},
	{"lrb", "webcachesim", "1 7 100 2\n2 8 5 1\n3 7 100 2\n", "7 8 7", nil},
	{"oracleGeneral", "oracleGeneral", oracle(1, 7, 2, 8), "7 8", []int64{512, 512}},
	{"vscsi 1", "vscsi", vscsi(1, 5e6, 7, 6e6, 1<<40, 7e6, 7), "7 1099511627776 7", []int64{512, 512, 512}},
	{"vscsi 2", "vscsi", vscsi(2, 5e6, 7, 6e6, 8, 7e6, 7), "7 8 7", []int64{512, 512, 512}},
}

func sizesIn(t *testing.T, job Job) (sizes []int64) {
	s := must(openSource(job))
	defer s.in.close()
	for rows := must(s.openRows()); ; {
		r, err := rows()
		if errors.Is(err, io.EOF) {
			return sizes
		} else if err != nil {
			t.Fatal(err)
		}
		sizes = append(sizes, r.size)
	}
}

func TestKnownFormatsNeedNoKey(t *testing.T) {
	for _, c := range knownFormats {
		job := newJob(t, c.content, spec{}, 1, false)
		job.ArrivalsOpen = true
		if got, reading, err := read(t, job); got != c.want || reading.Spec.Format != c.format {
			t.Errorf("%s is read as %q and replays %q, want %s and %q: %v", c.name, reading.Spec.Format, got, c.format, c.want, err)
		} else if sizes := sizesIn(t, job); c.sizes != nil && !slices.Equal(sizes, c.sizes) {
			t.Errorf("%s has the sizes %v, want %v", c.name, sizes, c.sizes)
		}
	}
}

func TestTheScenarioKnowsEveryFormat(t *testing.T) {
	field, _ := reflect.TypeFor[spec]().FieldByName("Format")
	if allowed := slices.Sorted(slices.Values(strings.Fields(field.Tag.Get("oneof"))[1:])); !slices.Equal(allowed, formatNames()) {
		t.Errorf("a scenario allows %v, but the formats are %v", allowed, formatNames())
	}
}

func TestKeysApplyToKnownFormats(t *testing.T) {
	post := logLine("192.0.2.2 - -", 1, "POST /form HTTP/1.1", "200 1")
	for _, c := range []struct {
		content string
		spec    spec
		times   bool
		want    string
	}{
		{get(0, "/a") + post + get(2, "/b"), spec{Methods: []string{"get"}}, false, "/a | /b@2s"},
		{get(0, "/a") + get(0, "/b") + post, spec{ClientColumn: "client"}, false, "/a /b | /form@1s"},
		{get(0, "/a") + get(2, "/b"), spec{NameColumn: "7"}, false, "/a | /b"},
		{get(0, "/a") + get(1, "/cut")[:50] + "\n" + get(2, "/cut")[:53] + get(3, "/joined") + get(4, "/b"), spec{SkipMalformed: true}, false, "/a | /b@4s"},
		{get(3, "/a") + get(1, "/b"), spec{}, true, "/a@2s | /b"},
		{squid, spec{NameColumn: "7", TimeColumn: "1"}, true, "http://a/1 | http://a/2@1s"},
		{"0,a,1,1,7,get,0\n1,b,1,1,7,set,9\n2,c,1,1,7,gets,0\n", spec{Methods: []string{"get", "gets"}, ClientColumn: "5"}, true, "a c@2s |"},
		{`{"t": "2024-05-31T12:00:00Z", "o": {"id": 1}}` + "\n" + `{"t": "2024-05-31T12:00:01Z", "o": {"id": 2}}`, spec{NameColumn: "o.id", TimeColumn: "t"}, true, "1 | 2@1s"},
		{vscsi(2, 5e6, 7, 5e6+20, 8), spec{}, true, "7 | 8@20µs"},
		{vscsi(1, 5e6, 7, 6e6, 8, 7e6, 9)[:70], spec{SkipMalformed: true}, false, "7 | 8"},
		{"800 3 0 0\n16 1 0 1\n", spec{NameColumn: "1"}, false, "800 | 16"},
		{"0.0 1 1\n0.5 1 2\n1.0 2 3\n", spec{NameColumn: "3", ClientColumn: "2"}, false, "1 2 | 3"},
		{"1 7 1\n2 8 2\n3 7 2\n", spec{NameColumn: "2", ClientColumn: "3"}, true, "7 | 8@1s 7@2s"},
		{"1 7 100\n2 7 5\n", spec{Format: "webcachesim"}, false, "7 | 7"},
	} {
		job := newJob(t, c.content, c.spec, 2, c.times)
		job.ArrivalsOpen = true
		if got, _, err := read(t, job); got != c.want {
			t.Errorf("%q with %+v replays %q, want %q: %v", c.content, c.spec, got, c.want, err)
		}
	}
}

func TestACutLineIsNamedWhereverItIsCut(t *testing.T) {
	for _, c := range []struct{ whole, needed string }{
		{get(0, "/a"), `" 200 1`},
		{strings.SplitAfter(squid, "\n")[0], "/1 -"},
		{`{"url": "/a"}` + "\n", "}"},
		{"0,key,6,113,7,get,0\n", "get,0"},
		{"1::122::4.5::838985046\n", "046"},
	} {
		for length := 1; length < strings.Index(c.whole, c.needed)+len(c.needed); length++ {
			_, _, err := read(t, newJob(t, c.whole+c.whole+c.whole[:length], spec{}, 1, false))
			if fault, is := errors.AsType[*badinput.Error](err); !is || fault.Line != 3 || !strings.Contains(fault.Remedy, "skip_malformed") {
				t.Errorf("%q gives %v", c.whole[:length], err)
			}
		}
	}
}

func TestAnUnknownLayoutIsNeverGuessed(t *testing.T) {
	var integers []byte
	for _, id := range []uint64{5, 3, 5, 1, 9, 5, 3, 2, 8, 5, 1, 3} {
		integers = binary.LittleEndian.AppendUint64(integers, id)
	}
	var lateRepeats strings.Builder
	for i := range 600 {
		fmt.Fprintln(&lateRepeats, i, i%300, 1+i%7)
	}
	for name, content := range map[string]string{
		"memory accesses":    "l 0x1f01 1\ns 0x1f02 2\nl 0x1f01 3\n",
		"operation and key":  "GET a\nPUT a\nGET a\n",
		"time and id":        "1 7\n2 8\n3 7\n",
		"time, client, id":   "0.0 1 1\n0.5 2 2\n1.0 1 1\n1.5 2 3\n2.0 1 4\n",
		"many clients":       lateRepeats.String(),
		"time, size, id":     "1\t512\t7\n2\t512\t8\n3\t512\t7\n",
		"time, client, flag": "1 1 1 7\n2 2 1 8\n3 1 1 9\n",
		"time, id, no size":  "1 7 0 0\n2 80 0 0\n3 7 0 0\n",
		"block, count, flag": "90 8 1\n70 8 1\n50 8 1\n60 8 1\n40 8 1\n30 8 1\n20 8 1\n",
		"object store":       "100 REST.GET.OBJECT aa01 4096 0 4095\n200 REST.HEAD.OBJECT bb02 512\n",
		"Squid's store.log":  strings.Repeat("1156318658.754 RELEASE -1 FFFFFFFF ECC6 200 1156318623 -1 -1 text/html 9/9 GET http://a/\n", 2),
		"MSR Cambridge":      "128166372003061629,hm,1,Read,383496192,32768,4000\n128166372016382155,hm,1,Write,2822144,4096,900\n",
		"syslog":             "Mar 2 10:00:00 web cache: miss /a\nMar 2 10:00:00 web cache: miss /a\nMar 2 10:00:01 web cache: now full of it\n",
		"keys and values":    "ts=1 url=/a\nts=2 url=/a\n",
		"ragged CSV":         "1,a\n2,b,3\n3,a,4,5\n",
		"colons":             "1:7\n2:8\n3:7\n",
		"prose":              "This folder holds the traces.\nUnpack them first.\nThanks\n",
		"JSON array":         `[{"url":"/a"},{"url":"/a"}]`,
		"JSON document":      "[\n  {\n    \"url\":\"/a\"\n  }\n]\n",
		"JSON with no name":  `{"a": 1, "b": 2}`,
		"error page":         "<!DOCTYPE html>\n<html>\n</html>\n",
		"64-bit integers":    string(integers),
	} {
		got, reading, err := read(t, newJob(t, content, spec{}, 1, false))
		if fault, is := errors.AsType[*badinput.Error](err); !is || !strings.Contains(fault.Remedy, "format") {
			t.Errorf("%s is read as %q and replays %.60q: %v", name, reading.Spec.Format, got, err)
		}
	}
}

// rowsIn reads a text in memory, and spells its rows out. Malformed lines are passed over.
func rowsIn(content string, settings spec, needTimes bool) (spelled string, recorded spec, err error) {
	s := &source{job: Job{NeedTimes: needTimes}, spec: settings, in: &input{}, reading: Reading{Spec: settings}}
	s.in.readFrom(strings.NewReader(content))
	rows, err := s.openRows()
	for count := 0; err == nil && count < 1000; count++ {
		var r *row
		if r, err = rows(); isMalformed(err) {
			err = nil
		} else if err == nil {
			spelled += fmt.Sprintf("%q %q", r.name, r.client)
			if needTimes {
				spelled += fmt.Sprint(r.time)
			}
		}
	}
	if errors.Is(err, io.EOF) {
		err = nil
	}
	return spelled, s.reading.Spec, err
}

// FuzzFormats needs no files, so it tries far more inputs than FuzzPrepare.
func FuzzFormats(f *testing.F) {
	for _, c := range layouts {
		f.Add(c.content, uint8(255), c.spec.Header, c.spec.NameColumn, c.spec.TimeColumn, c.spec.ClientColumn, c.times)
	}
	for i, c := range knownFormats {
		f.Add(c.content, uint8(255), "", "", "", "", false)
		f.Add(c.content, uint8(i), "", "", "", "", true)
	}
	f.Fuzz(func(t *testing.T, content string, format uint8, header, name, at, client string, times bool) {
		settings := spec{Header: header, NameColumn: name, TimeColumn: at, ClientColumn: client}
		if int(format) < len(formats) {
			settings.Format = formats[format].name
		}
		guessed, recorded, err := rowsIn(content, settings, times)
		if err != nil && !badinput.Is(err) {
			t.Fatal(err)
		}
		if again, _, againErr := rowsIn(content, recorded, times); err == nil && guessed != "" && (again != guessed || againErr != nil) {
			t.Fatalf("%+v gives %s, but the recorded %+v gives %s, %v", settings, guessed, recorded, again, againErr)
		}
	})
}

// FuzzCutters reaches the parsers of single lines far more often than FuzzPrepare can.
func FuzzCutters(f *testing.F) {
	for _, c := range knownFormats {
		first, _, _ := strings.Cut(c.content, "\n")
		f.Add([]byte(first))
	}
	f.Fuzz(func(t *testing.T, text []byte) {
		for _, cut := range []cutter{(&commonLog{source: &source{}}).cut, cutSquid, cutRating, cutTwitter, cutWikimedia(4), cutWikibench, cutARC} {
			cut.cuts(text)
		}
		(&timeParser{compactDates: true}).parse(text)
		var want map[string]json.RawMessage
		if !isJSONObject(text) || json.Unmarshal(text, &want) != nil {
			return
		}
		got := map[string][]string{}
		new(jsonWalker).walk(text, func(key, value []byte) { got[string(key)] = append(got[string(key)], string(value)) })
		for key, value := range want {
			if value[0] != '{' && !strings.ContainsRune(key, '\uFFFD') && !slices.Contains(got[key], string(value)) {
				t.Fatalf("%q has %q, want %s", key, got[key], value)
			}
		}
	})
}
