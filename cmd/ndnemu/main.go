// Command ndnemu is cmd/controller under the name that it is installed as: go install names a program
// after its folder.
package main

import "github.com/ndnemu/ndnemu"

func main() { ndnemu.Controller() }
