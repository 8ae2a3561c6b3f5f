// Command ndnemu-node is cmd/node under the name that it is installed as, which does not shadow Node.js.
package main

import "github.com/ndnemu/ndnemu"

func main() { ndnemu.Node() }
