package topologies

// Components labels each router with its connected component, and gives the size of each.
// Components are numbered in the order of their first routers.
func (a *Adjacency) Components() (label []int32, sizes []int) {
	label = make([]int32, a.Routers())
	for router := range label {
		label[router] = -1
	}
	queue := make([]int32, 0, len(label))
	for first := range label {
		if label[first] >= 0 {
			continue
		}
		label[first] = int32(len(sizes))
		queue = append(queue[:0], int32(first))
		for next := 0; next < len(queue); next++ {
			for _, edge := range a.Edges(queue[next]) {
				if label[edge.To] < 0 {
					label[edge.To] = label[first]
					queue = append(queue, edge.To)
				}
			}
		}
		sizes = append(sizes, len(queue))
	}
	return label, sizes
}
