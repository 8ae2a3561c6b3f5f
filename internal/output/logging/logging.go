// Package logging sets up slog for the controller and the node.
package logging

import (
	"context"
	"fmt"
	"io"
	"log/slog"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/ndnemu/ndnemu/internal/base/badinput"
)

// New makes a logger. The formats are plain, for people, and slog's text and json.
func New(out io.Writer, format, level string) (*slog.Logger, error) {
	var least slog.Level
	if err := least.UnmarshalText([]byte(level)); err != nil {
		return nil, badinput.At("--log-level", 0, "write debug, info, warn or error", "%q is no level", level)
	}
	switch options := (&slog.HandlerOptions{Level: least}); format {
	case "plain":
		return slog.New(plainHandler{out: out, least: least}), nil
	case "text":
		return slog.New(slog.NewTextHandler(out, options)), nil
	case "json":
		return slog.New(slog.NewJSONHandler(out, options)), nil
	}
	return nil, badinput.At("--log-format", 0, "write plain, text or json", "%q is no format", format)
}

// plainHandler writes each record as one sentence, in one call to out.
type plainHandler struct {
	out   io.Writer
	least slog.Level
	attrs []slog.Attr
}

func (h plainHandler) Enabled(_ context.Context, level slog.Level) bool { return level >= h.least }

func (h plainHandler) Handle(_ context.Context, record slog.Record) error {
	line := record.Message
	switch {
	case record.Level >= slog.LevelError:
		line = "error: " + line
	case record.Level >= slog.LevelWarn:
		line = "warning: " + line
	}
	attrs := slices.AppendSeq(slices.Clone(h.attrs), record.Attrs)
	for _, attr := range attrs {
		line += " " + attr.String()
	}
	_, err := fmt.Fprintln(h.out, Printable(line))
	return err
}

func (h plainHandler) WithAttrs(attrs []slog.Attr) slog.Handler {
	h.attrs = slices.Concat(h.attrs, attrs)
	return h
}

func (h plainHandler) WithGroup(string) slog.Handler { return h }

// Printable escapes the control characters by which text from a file could steer a terminal. Line ends
// and tabs stay.
func Printable(text string) string {
	var out strings.Builder
	for _, r := range text {
		if unicode.IsControl(r) && r != '\n' && r != '\t' {
			out.WriteString(strings.Trim(strconv.QuoteRune(r), "'"))
		} else {
			out.WriteRune(r)
		}
	}
	return out.String()
}
