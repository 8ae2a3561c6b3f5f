// Command controller is ndnemu: it loads scenarios, runs them and reports the results.
package main

import "github.com/ndnemu/ndnemu"

func main() { ndnemu.Controller() }
