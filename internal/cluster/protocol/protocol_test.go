package protocol

import (
	"testing"

	"github.com/ndnemu/ndnemu/caching"
)

// A node is refused if it declares a policy otherwise than the controller does.
func TestAProgramsOwnPolicyIsNotDeclaredAsTheBuiltInOfItsName(t *testing.T) {
	if found, _ := caching.FindEviction("clock"); found.Summary != "" { // it is empty when the test is repeated
		caching.RegisterEviction(caching.Info{Name: "clock"}, func(*caching.Router, caching.Args) caching.Eviction { return nil })
	}
	declared := map[string]string{}
	for _, policy := range Policies() {
		declared[policy.GetName()] = policy.GetDeclaration()
	}
	if declared["sieve"] != "[]" || declared["clock"] == "[]" {
		t.Errorf("neither has parameters; the built-in sieve is declared as %q, and the program's clock as %q", declared["sieve"], declared["clock"])
	}
}
