// Package ndnemu turns a Go program into a controller or a node that has the program's own policies.
// Register them with package caching in an init function, and call Controller or Node from main.
package ndnemu

import (
	"os"

	"github.com/ndnemu/ndnemu/internal/cli"
)

// Controller is the whole ndnemu command. It reads os.Args and ends the process.
func Controller() { os.Exit(cli.Controller(os.Args[1:])) }
