package ndnemu

import (
	"os"

	"github.com/ndnemu/ndnemu/internal/cli"
)

// Node is the whole ndnemu-node command. It reads os.Args and ends the process.
func Node() { os.Exit(cli.Node(os.Args[1:])) }
