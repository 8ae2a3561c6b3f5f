package cli

import (
	"cmp"
	"fmt"
	"runtime"

	"github.com/ndnemu/ndnemu/internal/base/ram"
	"github.com/ndnemu/ndnemu/internal/model/advice"
	"github.com/ndnemu/ndnemu/internal/study"
)

// describeCost forecasts the memory and the time of a study on this machine.
func describeCost(prepared *study.Prepared, jobs int) [][]string {
	var largest int64
	var seconds, longest float64
	indices := make([]int, len(prepared.Costs))
	for index, cost := range prepared.Costs {
		indices[index], largest, seconds, longest = index, max(largest, cost.Memory), seconds+cost.Seconds, max(longest, cost.Seconds)
	}
	memory := fmt.Sprintf("about %s for the largest run, of %v", ram.Format(largest+advice.ProgramBytes), ram.Tightest())
	took := fmt.Sprintf("about %s on one core", advice.FormatSeconds(seconds))
	if atATime := min(runtime.GOMAXPROCS(0), prepared.AtATime(indices), cmp.Or(jobs, len(indices))); atATime > 1 {
		took += fmt.Sprintf(", or %s with %d runs at a time", advice.FormatSeconds(max(longest, seconds/float64(atATime))), atATime)
	}
	return [][]string{{"  memory", memory}, {"  time", took}}
}

// fitWarnings names the runs that are not expected to fit in this process's memory.
func fitWarnings(prepared *study.Prepared) []string {
	limit, tooLarge, largest := ram.Tightest(), 0, 0
	for index, cost := range prepared.Costs {
		// The program's own share is mostly its code, so it needs no room for garbage.
		if cost.Memory > min(limit.Usable(), limit.Bytes-advice.ProgramBytes) {
			tooLarge++
		}
		if cost.Memory > prepared.Costs[largest].Memory {
			largest = index
		}
	}
	if tooLarge == 0 {
		return nil
	}
	text := fmt.Sprintf("memory: run %s may need %s or more, and would then be stopped, as it does not fit in %v",
		prepared.Runs[largest].ID, ram.Format(prepared.Costs[largest].Memory+advice.ProgramBytes), limit)
	if tooLarge > 1 {
		text += fmt.Sprintf("; so may %s", counted(tooLarge-1, "other run"))
	}
	return []string{text}
}
