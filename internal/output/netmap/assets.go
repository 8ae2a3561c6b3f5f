package netmap

import (
	"crypto/sha256"
	_ "embed"
	"encoding/base64"
	"fmt"
	"html/template"
	"strings"

	"github.com/ndnemu/ndnemu/internal/output/figure"
)

var (
	//go:embed map.js
	script string
	//go:embed map.css
	style string
)

// Style is the rules for the elements that the script makes.
func Style() template.CSS { return template.CSS(style) }

// Script joins map.js and the code of a page. Source is the one source that the page's security policy must allow.
func Script(own string) (code template.JS, source string) {
	shades := strings.ReplaceAll(fmt.Sprint(figure.Shades()), " ", ", ")
	// A browser takes its digest after it has dropped the carriage returns of a checkout on Windows.
	text := strings.ReplaceAll("\"use strict\";\nconst shades = "+shades+";\n"+script+own, "\r", "")
	digest := sha256.Sum256([]byte(text))
	return template.JS(text), "'sha256-" + base64.StdEncoding.EncodeToString(digest[:]) + "'"
}
