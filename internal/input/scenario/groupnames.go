package scenario

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// GroupName is the name of the client group at an index: its own, or else that index.
func (s *Scenario) GroupName(index int) string {
	return cmp.Or(s.Clients[index].Name, strconv.Itoa(index))
}

func (s *Scenario) checkGroupNames(root cursor) error {
	const longest = 100
	holders := map[string]int{}
	for i, client := range s.Clients {
		name, c := s.GroupName(i), root.child(clientsKey).item(i).child("name")
		if client.Name != "" && strings.TrimSpace(name) == "" || len([]rune(name)) > longest {
			return c.refuse(fmt.Sprintf("write a name of 1 to %d characters", longest))
		}
		if other, taken := holders[name]; taken {
			return c.errorf("give each group its own name; one without is named by its index", "clients.%d is also named %s", other, quote(name))
		}
		holders[name] = i
	}
	return nil
}

// FreeGroupName is a name, with a number after it if a group of clients has it already.
func (s *Scenario) FreeGroupName(name string) string {
	free := name
	for n := 2; slices.ContainsFunc(s.Clients, func(c Client) bool { return c.Name == free }); n++ {
		free = fmt.Sprintf("%s-%d", name, n)
	}
	return free
}
