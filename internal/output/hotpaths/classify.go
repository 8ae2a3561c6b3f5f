package hotpaths

import (
	"cmp"
	"path"
	"reflect"
	"regexp"
	"slices"
	"strings"

	"github.com/google/pprof/profile"
)

// module is this module's path with a slash, also in a fork.
var module = strings.TrimSuffix(reflect.TypeFor[Part]().PkgPath(), "internal/output/hotpaths")

// frame is what is known of a function by itself.
type frame struct {
	name   string
	part   Part
	owned  bool // by a part, whoever calls it
	table  bool // the shared hash table
	guest  bool // neither Go's nor the emulator's
	memory bool // allocates or collects
}

// standard has the first elements of those paths in Go's library that routers might call. Having no dot
// would not do as a sign, since a user's module may be called mypolicy.
var standard = []string{
	"runtime", "internal", "bufio", "bytes", "cmp", "container", "context", "crypto", "encoding", "errors", "fmt", "hash", "io", "iter",
	"log", "maps", "math", "os", "reflect", "slices", "sort", "strconv", "strings", "sync", "syscall", "time", "unicode", "unique", "unsafe", "weak",
}

var (
	memoryFile    = regexp.MustCompile(`(^|/)runtime/(malloc|mgc|mheap|mcache|mcentral|mbitmap|mwbbuf)[^/]*$`)
	typeArguments = regexp.MustCompile(`\[.*\]`)
)

func describe(function *profile.Function) frame {
	name := typeArguments.ReplaceAllString(function.Name, "")
	f := frame{name: path.Base(name), memory: memoryFile.MatchString(function.Filename)}
	// Assembly routines have no package, and the compiler's own functions start with "type:".
	rest, _, inPackage := strings.Cut(f.name, ".")
	pkg := strings.TrimSuffix(name, f.name) + rest
	root, _, _ := strings.Cut(pkg, "/")
	if !inPackage || strings.Contains(root, ":") || slices.Contains(standard, root) {
		return f
	}
	if strings.HasPrefix(pkg, "github.com/asynkron/") {
		f.part, f.owned = Scheduling, true
		return f
	}
	if pkg, ours := strings.CutPrefix(pkg, module); ours {
		pkg = home(pkg, function.Filename)
		pkg = cmp.Or(movedFrom[pkg+"/"+path.Base(function.Filename)], movedFrom[pkg], pkg)
		if part, listed := ownerOf(pkg, path.Base(function.Filename)); listed {
			f.part, f.owned, f.table = part, part != caller, pkg == sharedTable
			return f
		}
	}
	f.guest = true
	return f
}

// home is the package in which a function was written. A closure is named after the package that it was
// inlined into, so its file knows better.
func home(named, file string) string {
	for pkg := range owners {
		if strings.HasSuffix(path.Dir(file), "/"+pkg) {
			return pkg
		}
	}
	return named
}

func ownerOf(pkg, file string) (Part, bool) {
	for pattern, part := range owners {
		if matches, _ := path.Match(pattern, pkg+"/"+file); matches {
			return part, true
		}
	}
	part, listed := owners[pkg]
	return part, listed
}

// classifier remembers the functions of one profile.
type classifier map[*profile.Function]frame

// charge gives the part that a sample belongs to and the function that was running. It reads the stack
// from the outside in, inlined calls included.
func (c classifier) charge(sample *profile.Sample) (part Part, running string) {
	part, running = Other, "unknown"
	for _, location := range slices.Backward(sample.Location) {
		for _, line := range slices.Backward(location.Line) {
			// On a busy machine many samples land in the runtime's hook for interrupting a function.
			if line.Function == nil || line.Function.Name == "runtime.asyncPreempt" {
				continue
			}
			f, known := c[line.Function]
			if !known {
				f = describe(line.Function)
				c[line.Function] = f
			}
			part, running = part.calling(f), f.name
		}
	}
	return part, running
}

// calling is the part at work once this one has called a function.
func (p Part) calling(f frame) Part {
	switch {
	case f.memory || p == GC:
		return GC
	case p == Policy:
		return Policy
	case f.owned:
		return f.part
	// The pipeline and the store call no outside code but a user's policy.
	case f.guest && (p == Pipeline || p == Store):
		return Policy
	// The pipeline searches the PIT's table directly, and no other.
	case f.table && p == Pipeline:
		return PIT
	}
	return p
}
