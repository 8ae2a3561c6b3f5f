package scenario

// usualCeilingNames keeps the counts behind the ceilings to about 10 MB.
const usualCeilingNames = 250_000

// MostCeilingNames is CeilingNames or its default.
func (m Metrics) MostCeilingNames() int {
	if m.CeilingNames == nil {
		return usualCeilingNames
	}
	return *m.CeilingNames
}
