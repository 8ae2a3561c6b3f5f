// Package actors is the routers, clients and producers of an emulated network, as Proto.Actor actors.
//
// They pass Interests and Data as messages, and the engine says when each arrives. Run is the only entry,
// and is called by the controller and the node.
package actors
