// Package fused shows that the search for fused instructions finds one.
package fused

func Fused(x, y, z float64) float64 { return x*y + z }

func Rounded(x, y, z float64) float64 { return float64(x*y) + z }
