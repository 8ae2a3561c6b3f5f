package ram

import (
	"fmt"
	"maps"
	"strings"
	"testing"
	"testing/fstest"
)

func TestTheTightestLimitIsFound(t *testing.T) {
	const mebibyte = 1 << 20
	sized := func(format string, mebibytes ...any) string {
		for i := range mebibytes {
			mebibytes[i] = mebibytes[i].(int) * mebibyte
		}
		return fmt.Sprintf(format, mebibytes...)
	}
	type files = map[string]string
	with := func(base, more files) files {
		all := maps.Clone(base)
		maps.Copy(all, more)
		return all
	}
	machine := files{"proc/meminfo": "MemFree: 1024 kB\nMemAvailable: 4096000 kB\n", "proc/self/status": "RssAnon:\t102400 kB\n"}
	v2 := with(machine, files{
		"proc/self/cgroup": "0::/job/step\n", "proc/self/mountinfo": "30 22 0:26 / /sys/fs/cgroup rw shared:4 - cgroup2 cgroup2 rw\n",
		"sys/fs/cgroup/job/step/memory.max": "max\n", "sys/fs/cgroup/job/memory.max": sized("%d\n", 512),
	})
	v1 := with(machine, files{
		"proc/self/cgroup": "4:memory:/docker/a\n1:cpu:/other\n", "proc/self/mountinfo": "35 31 0:32 /docker/a /sys/fs/cgroup/memory ro - cgroup cgroup rw,memory\n",
		"sys/fs/cgroup/memory/memory.limit_in_bytes": "9223372036854771712\n",
	})
	for name, c := range map[string]struct {
		files     files
		mebibytes int64
		source    string
	}{
		"nothing known":             {nil, Unlimited / mebibyte, ""},
		"free memory and our own":   {machine, 4100, "machine"},
		"v2, a parent":              {v2, 512, "container allows"},
		"v2, throttled lower":       {with(v2, files{"sys/fs/cgroup/job/step/memory.high": sized("%d\n", 256)}), 256, "container allows"},
		"v2, full of page cache":    {with(v2, files{"sys/fs/cgroup/job/memory.stat": sized("anon %d\nfile %d\n", 100, 400)}), 512, "container allows"},
		"v2, shared with others":    {with(v2, files{"sys/fs/cgroup/job/memory.stat": sized("anon %d\nshmem %d\n", 250, 50)}), 312, "other processes"},
		"v2, more than the machine": {with(v2, files{"sys/fs/cgroup/job/memory.max": sized("%d\n", 9000)}), 4100, "machine"},
		"v1, no limit":              {v1, 4100, "machine"},
		"v1, a container":           {with(v1, files{"sys/fs/cgroup/memory/memory.limit_in_bytes": sized("%d\n", 150)}), 150, "container allows"},
		"v1, a hidden parent":       {with(v1, files{"sys/fs/cgroup/memory/memory.stat": sized("hierarchical_memory_limit %d\ntotal_cache %d\ntotal_rss %d\n", 300, 200, 100)}), 300, "container allows"},
	} {
		root := fstest.MapFS{}
		for path, text := range c.files {
			root[path] = &fstest.MapFile{Data: []byte(text)}
		}
		if got := readLinux(root, 0); got.Bytes/mebibyte != c.mebibytes || !strings.Contains(got.Source, c.source) {
			t.Errorf("%s: got %v, want %d MiB from %q", name, got, c.mebibytes, c.source)
		}
	}
}
