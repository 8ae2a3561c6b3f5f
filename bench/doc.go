// Package bench holds the benchmarks that time the whole ndnemu command as a process.
package bench
