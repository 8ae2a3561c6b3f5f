package scenario

import "testing"

func TestABareTotalKeepsTheRestOfABudget(t *testing.T) {
	text := minimal + "routers: {budget: {total: 5%, among: [r1, r2], spread: degree}}\n"
	want := first(t, text, "routers.budget.total=2%").Routers.Budget
	for _, set := range []string{
		"routers.budget=2%",
		"sweep.routers.budget=[2%, 10%]",
		"sweep.routers.budget=[{label: small, value: 2%}, {total: 10%}]",
		"sweep.size=[{routers.budget: 2%}, {routers.budget: 10%}]",
	} {
		study := mustParse(t, text, set)
		wantEqual(t, set, study.Runs[0].Scenario.Routers.Budget, want)
		checkRoundTrips(t, study)
	}
	wantEqual(t, "the spread of a whole new budget", first(t, text, "routers.budget={total: 2%}").Routers.Budget.Spread, "uniform")
}
