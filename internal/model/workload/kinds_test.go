package workload

import (
	"reflect"
	"strings"
	"testing"

	"github.com/ndnemu/ndnemu/internal/input/scenario"
)

func TestEveryKindThatAScenarioTakesCanBeMade(t *testing.T) {
	arrivals, _ := reflect.TypeFor[scenario.Client]().FieldByName("Arrivals")
	popularity, _ := reflect.TypeFor[scenario.Popularity]().FieldByName("Name")
	kinds, names := strings.Fields(arrivals.Tag.Get("oneof")), strings.Fields(popularity.Tag.Get("oneof"))
	if len(kinds) != len(arrivalKinds) || len(names) != len(popularityKinds) {
		t.Errorf("scenarios take %v and %v, which are not the kinds of this package", kinds, names)
	}
	for _, kind := range kinds {
		for _, name := range names {
			if _, err := Check(&scenario.Client{Arrivals: scenario.Arrivals(kind), Popularity: &scenario.Popularity{Name: name}}); err != nil {
				t.Error(err)
			}
		}
	}
}
