package observe

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/url"
	"strings"
)

// problem is why an upload failed. The zero value is none.
type problem struct {
	kind    string // each is warned of once
	text    string
	passing bool // the same upload may succeed later
}

func unanswered(err error, passing bool) problem {
	if withURL, found := errors.AsType[*url.Error](err); found {
		err = withURL.Err
	}
	return problem{"no answer", err.Error(), passing}
}

// refusals are told apart by some words of their message, since Pyroscope 1.18 answers 422 to them all.
var refusals = []problem{
	{"series limit", "the server holds too many series; raise its -ingester.max-global-series-per-tenant", false},
	{"max_profile_stacktrace_samples", "a profile has too many samples for the server; raise its -validation.max-profile-stacktrace-samples", false},
	{"max_profile_size_byte", "a profile is too large for the server; raise its -validation.max-profile-size-bytes", false},
	{"ingestion window", "a profile is too old or too new for the server; check both clocks", false},
	{"rate limit", "profiles come too fast for the server; raise its -distributor.ingestion-rate-limit-mb and -distributor.ingestion-burst-size-mb", true},
	{"empty ring", "the server is still starting", true},
	{"live replicas", "the server is still starting", true},
}

func problemOf(response *http.Response, password string) problem {
	status := response.StatusCode
	answer := fmt.Sprintf("it answered %d %s", status, http.StatusText(status))
	switch {
	case status < http.StatusMultipleChoices:
		return problem{}
	case status == http.StatusUnauthorized || status == http.StatusForbidden:
		return problem{answer, answer + "; check the user, password and tenant", false}
	case status < http.StatusBadRequest || status == http.StatusNotFound:
		return problem{answer, answer + "; check the URL", false}
	case status == http.StatusUnprocessableEntity:
		return refusal(answer, response.Body, password)
	}
	// A gateway that timed out may have passed the upload on, and 500 may be the fault of this one upload.
	passing := status == http.StatusTooManyRequests || status == http.StatusBadGateway || status == http.StatusServiceUnavailable
	return problem{answer, answer, passing}
}

// refusal quotes only a message in Pyroscope's own form, since a proxy's page might echo the request's secrets.
func refusal(answer string, body io.Reader, password string) problem {
	var said struct{ Message string }
	if json.NewDecoder(io.LimitReader(body, 1<<16)).Decode(&said) != nil || said.Message == "" {
		return problem{answer, answer, false}
	}
	for _, known := range refusals {
		if strings.Contains(said.Message, known.kind) {
			return known
		}
	}
	if password != "" {
		said.Message = strings.ReplaceAll(said.Message, password, "***")
	}
	return problem{answer, fmt.Sprintf("%s: %.300s", answer, said.Message), false}
}
