package caching

import "github.com/ndnemu/ndnemu/internal/base/portable"

// Exp is e^x. Unlike [math.Exp], it gives the same bits on every processor, so a policy that uses it decides alike on
// every node.
func Exp(x float64) float64 { return portable.Exp(x) }

// Log is the natural logarithm, with the same bits on every processor.
func Log(x float64) float64 { return portable.Log(x) }

// Pow is x^y, with the same bits on every processor.
func Pow(x, y float64) float64 { return portable.Pow(x, y) }
