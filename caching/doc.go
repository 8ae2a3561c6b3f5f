// Package caching holds the content store and the policies that fill and empty it.
//
// A Placement decides whether a router keeps passing Data; an Eviction decides what leaves. Each
// router has its own instance of both, called from one goroutine. A policy gives the same results on
// any number of cores and machines as long as it shares no mutable state between instances, draws
// only from Router.Rand, reads no wall clock, and lets no map order reach a decision.
package caching
