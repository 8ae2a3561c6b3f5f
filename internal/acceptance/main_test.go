// Package acceptance tests the emulator as a whole, from scenario to result files.
package acceptance

import (
	"testing"

	"github.com/ndnemu/ndnemu/internal/testkit"
)

func TestMain(m *testing.M) { testkit.Main(m) }
