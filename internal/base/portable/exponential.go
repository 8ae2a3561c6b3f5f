package portable

import "math/rand/v2"

// The ziggurat of Marsaglia and Tsang, "The Ziggurat Method for Generating Random Variables" (2000), covers the
// density e^-x with 256 layers of equal area. Layer 0 is the bottom one with the tail, and layer 1 the top one.
const (
	tailStart = 7.69711747013104972
	layerArea = 3.949659822581572e-3
)

type layer struct {
	inside uint32  // of 2^32 steps across the layer, so many are wholly under the density
	step   float32 // the width of one
}

// heights has the density at the right end of each layer.
var layers, heights = stackLayers()

func stackLayers() (layers [256]layer, heights [256]float32) {
	width, below := tailStart, layerArea/Exp(-tailStart)
	layers[0], heights[0] = layer{uint32(width / below * (1 << 32)), float32(below / (1 << 32))}, 1
	for i := 255; i > 0; i-- {
		above := 0.0
		if i > 1 {
			above = -Log(layerArea/width + Exp(-width))
		}
		layers[i], heights[i] = layer{uint32(above / width * (1 << 32)), float32(width / (1 << 32))}, float32(Exp(-width))
		width = above
	}
	return layers, heights
}

// Exponential draws from the exponential law with mean 1. It uses the generator as ExpFloat64 does, in the same
// precisions, so a seed gives that method's numbers but for rounding.
func Exponential(random *rand.Rand) float64 {
	for {
		bits := random.Uint64()
		index, steps := uint8(bits>>32), uint32(bits)
		x := float64(float64(steps) * float64(layers[index].step))
		switch {
		case steps < layers[index].inside:
			return x
		case index == 0:
			return tailStart - Log(random.Float64())
		}
		bottom, top := heights[index], heights[index-1]
		if bottom+float32(float32(random.Float64())*(top-bottom)) < float32(Exp(-x)) {
			return x
		}
	}
}
