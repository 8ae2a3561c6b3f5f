// Package sealed keeps other modules from implementing an exported interface, so that it can gain methods.
package sealed

// Interface is embedded in such an interface.
type Interface interface{ sealed() }

// Seal is embedded in its implementations.
type Seal struct{}

func (Seal) sealed() {}
