package ndnemu

import (
	"os"

	"github.com/ndnemu/ndnemu/internal/cli"
)

// Controller is the whole ndnemu command. It reads os.Args and ends the process.
func Controller() { os.Exit(cli.Controller(os.Args[1:])) }
