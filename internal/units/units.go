// Package units reads and writes quantities that carry a unit.
package units

// Bandwidth is in bits per second.
type Bandwidth int64

// Unlimited is the Bandwidth of a link that sends in no time.
const Unlimited Bandwidth = 0

// Size is in bytes.
type Size int64

// Rate is in events per second.
type Rate float64
