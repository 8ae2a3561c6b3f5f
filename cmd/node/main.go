// Command node is ndnemu-node: a worker that makes runs for a controller.
package main

import "github.com/ndnemu/ndnemu"

func main() { ndnemu.Node() }
