// Package ndnemu runs emulations of Named Data Networking caches from Go.
//
// [Load] or [Parse] gives a [Scenario], and [Run] gives its [Results]. They print nothing, never end the process
// and change none of its settings, and several runs may go on at once.
//
// [Controller] and [Node] turn a program into the ndnemu and ndnemu-node commands instead. Either way, the
// program's own policies take part if it registers them with package caching in an init function.
package ndnemu
