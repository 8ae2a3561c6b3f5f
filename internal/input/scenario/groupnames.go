package scenario

import (
	"cmp"
	"fmt"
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
