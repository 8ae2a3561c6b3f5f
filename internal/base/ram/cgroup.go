package ram

import (
	"io/fs"
	"path"
	"slices"
	"strconv"
	"strings"
)

// readLinux finds the tightest limit in the /proc and /sys of a root folder. What other processes hold is taken
// off each limit. The page cache is not, since the kernel frees it on demand. The caller's idea of this
// process's own memory counts only where the kernel gives none.
func readLinux(root fs.FS, own int64) Bound {
	tightest := Bound{Bytes: Unlimited}
	if resident, known := readNumbers(root, "proc/self/status")["RssAnon"]; known {
		own = resident << 10
	}
	if free, known := readNumbers(root, "proc/meminfo")["MemAvailable"]; known {
		tightest = Bound{free<<10 + own, "this machine has free"}
	}
	for _, dir := range memoryCgroups(root) {
		stat := readNumbers(root, path.Join(dir, "memory.stat"))
		// The keys of version 2 come first. Version 1 also names the limit of parents that a container cannot see.
		held := stat["anon"] + stat["shmem"]
		limit := min(readLimit(root, dir, "memory.max"), readLimit(root, dir, "memory.high"), readLimit(root, dir, "memory.limit_in_bytes"))
		if inherited, known := stat["hierarchical_memory_limit"]; known {
			held, limit = stat["total_rss"]+stat["total_shmem"], min(limit, inherited)
		}
		// The kernel's counts lag, so a small difference is no other process.
		const lag = 16 << 20
		switch others := held - own; {
		case limit >= Unlimited:
		case others > lag:
			tightest = least(tightest, Bound{max(0, limit-others), "other processes leave of the container's limit"})
		default:
			tightest = least(tightest, Bound{limit, "the container allows"})
		}
	}
	return tightest
}

// memoryCgroups gives the folders of this process's control groups and of their parents.
func memoryCgroups(root fs.FS) (dirs []string) {
	groupIn := map[string]string{} // by the type of file system
	for _, line := range readLines(root, "proc/self/cgroup") {
		switch fields := strings.SplitN(line, ":", 3); {
		case len(fields) < 3:
		case fields[1] == "":
			groupIn["cgroup2"] = fields[2]
		case listsMemory(fields[1]):
			groupIn["cgroup"] = fields[2]
		}
	}
	for _, line := range readLines(root, "proc/self/mountinfo") {
		before, after, _ := strings.Cut(line, " - ")
		mount, system := strings.Fields(before), strings.Fields(after)
		if len(mount) < 5 || len(system) < 3 || groupIn[system[0]] == "" || system[0] == "cgroup" && !listsMemory(system[2]) {
			continue
		}
		// A container's mount starts at its own group, and not at the root of all groups.
		mountedGroup, mountPoint := mount[3], strings.TrimPrefix(mount[4], "/")
		below := path.Join("/", strings.TrimPrefix(groupIn[system[0]], mountedGroup))
		for ; below != "/"; below = path.Dir(below) {
			dirs = append(dirs, path.Join(mountPoint, below))
		}
		dirs = append(dirs, mountPoint)
	}
	return dirs
}

func listsMemory(controllers string) bool {
	return slices.Contains(strings.Split(controllers, ","), "memory")
}

// readLines takes a file that cannot be read as empty, since each system lacks some of them.
func readLines(root fs.FS, name string) []string {
	text, _ := fs.ReadFile(root, name)
	return strings.Split(string(text), "\n")
}

func readLimit(root fs.FS, dir, name string) int64 {
	if limit, err := strconv.ParseInt(readLines(root, path.Join(dir, name))[0], 10, 64); err == nil {
		return limit
	}
	return Unlimited
}

// readNumbers reads lines such as "anon 4096" and "MemAvailable: 1024 kB".
func readNumbers(root fs.FS, name string) map[string]int64 {
	numbers := map[string]int64{}
	for _, line := range readLines(root, name) {
		if fields := strings.Fields(line); len(fields) >= 2 {
			if number, err := strconv.ParseInt(fields[1], 10, 64); err == nil {
				numbers[strings.TrimSuffix(fields[0], ":")] = number
			}
		}
	}
	return numbers
}
