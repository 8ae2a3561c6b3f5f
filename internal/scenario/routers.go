package scenario

// Routers holds the settings of every router.
type Routers struct {
	Capacity  int        `yaml:"capacity"`
	Placement Policy     `yaml:"placement"`
	Eviction  Policy     `yaml:"eviction"`
	Overrides []Override `yaml:"overrides,omitempty"`
}

// Override changes the settings that it names on some routers. Later ones win.
type Override struct {
	At        Selector `yaml:"at"`
	Capacity  *int     `yaml:"capacity,omitempty"`
	Placement *Policy  `yaml:"placement,omitempty"`
	Eviction  *Policy  `yaml:"eviction,omitempty"`
}

// Policy is a registered policy with a checked value for each of its parameters.
type Policy struct {
	Name   string
	Params map[string]string
}
