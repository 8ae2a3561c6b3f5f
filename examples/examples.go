// Package examples carries the example scenarios into the ndnemu program.
package examples

import (
	"embed"
	"io/fs"
)

//go:embed *.yaml *.csv *.py
var files embed.FS

// Files holds the scenarios and the files that they name. Which there are may change in any release.
func Files() fs.FS { return files }
