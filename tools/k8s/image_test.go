package k8s

import (
	"archive/tar"
	"encoding/json"
	"io"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"
)

// rootFS is an image in the making: the path in it of each file of this machine.
type rootFS map[string]string

// addProgram adds a program to /bin, with the libraries that it loads.
func (r rootFS) addProgram(t *testing.T, name string) {
	t.Helper()
	need(t, name, "ldd")
	path, _ := exec.LookPath(name)
	r["/bin/"+name] = path
	libraries, _ := exec.Command("ldd", path).Output() // fails for a static program
	for _, library := range regexp.MustCompile(`/\S+`).FindAllString(string(libraries), -1) {
		r[library] = library
	}
}

func (r rootFS) addTree(t *testing.T, to, from string, wanted func(path string) bool) {
	t.Helper()
	check(t, fs.WalkDir(os.DirFS(from), ".", func(path string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() && wanted(path) {
			r[to+"/"+path] = filepath.Join(from, path)
		}
		return err
	}))
}

func (r rootFS) importAs(t *testing.T, tag string, variables ...string) string {
	t.Helper()
	file, err := os.Create(filepath.Join(t.TempDir(), "root.tar"))
	check(t, err)
	defer file.Close()
	archive := tar.NewWriter(file)
	check(t, archive.WriteHeader(&tar.Header{Name: "tmp/", Typeflag: tar.TypeDir, Mode: 0o1777}))
	for name, path := range r {
		source, err := os.Open(path)
		check(t, err)
		info, err := source.Stat()
		check(t, err)
		check(t, archive.WriteHeader(&tar.Header{Name: name[1:], Mode: 0o755, Size: info.Size(), ModTime: info.ModTime()}))
		_, err = io.Copy(archive, source)
		check(t, err)
		source.Close()
	}
	check(t, archive.Close())
	docker(t, "import", "--change", "LABEL "+label(t), "--change", "ENV "+strings.Join(variables, " "), file.Name(), session+":"+tag)
	return session + ":" + tag
}

// addModules adds the part of the module cache that `go mod download` asks for.
func (r rootFS) addModules(t *testing.T, to string) {
	t.Helper()
	from := goEnv(t, "GOMODCACHE")
	r.addTree(t, to+"/cache/download", from+"/cache/download", func(path string) bool { return strings.HasSuffix(path, ".mod") })
	listing := shell{dir: checkout}.run(t, "go", "mod", "download", "-json")
	for decoder := json.NewDecoder(strings.NewReader(listing)); decoder.More(); {
		var module struct{ Info, Zip, Dir string }
		check(t, decoder.Decode(&module))
		for _, path := range []string{module.Info, module.Zip, module.Zip + "hash"} {
			r[to+strings.TrimPrefix(path, from)] = path
		}
		r.addTree(t, to+strings.TrimPrefix(module.Dir, from), module.Dir, func(path string) bool { return !onlyForTests.MatchString(path) })
	}
}

var onlyForTests = regexp.MustCompile(`(^|/)testdata/|_test\.go$`)

// addCompiledPackages saves the builder minutes. Should Go's cache change its format, it only compiles anew.
func (r rootFS) addCompiledPackages(t *testing.T, to string) {
	t.Helper()
	outputs := map[string]bool{}
	list := shell{checkout, []string{"CGO_ENABLED=0"}}.run(t, "go", "list", "-trimpath", "-deps", "-export", "-f", "{{.Export}}", "./cmd/ndnemu")
	for path := range strings.Lines(list) {
		outputs[filepath.Base(strings.TrimSpace(path))] = true
	}
	from := goEnv(t, "GOCACHE")
	r.addTree(t, to, from, func(path string) bool {
		if !strings.HasSuffix(path, "-a") {
			return outputs[filepath.Base(path)]
		}
		// An index entry reads "v1 ACTION OUTPUT SIZE TIME".
		entry, _ := os.ReadFile(filepath.Join(from, path))
		fields := strings.Fields(string(entry))
		return len(fields) > 2 && outputs[fields[2]+"-d"]
	})
}

// builder stands in for the golang image, so that the tests pull nothing.
var builder = shared(func(t *testing.T) string {
	label(t)
	const authorities = "/etc/ssl/certs/ca-certificates.crt"
	if _, err := os.Stat(authorities); err != nil {
		missing(t, authorities)
	}
	root, unused := rootFS{authorities: authorities}, regexp.MustCompile(`^(api|doc|misc|test|src/cmd)/|`+onlyForTests.String())
	root.addProgram(t, "sh")
	root.addProgram(t, "mkdir")
	root.addTree(t, "/usr/local/go", goEnv(t, "GOROOT"), func(path string) bool { return !unused.MatchString(path) })
	root.addModules(t, "/go/pkg/mod")
	root.addCompiledPackages(t, "/cache")
	return root.importAs(t, "builder", "PATH=/usr/local/go/bin:/bin", "GOPATH=/go", "GOCACHE=/cache", "GOPROXY=off", "GOTOOLCHAIN=local")
})

var image = shared(func(t *testing.T) string {
	docker(t, "build", "--network=none", "--force-rm", "--build-arg", "BUILDER="+builder(t), "--build-arg", "VERSION=v9.9.9", "--tag", session+":ndnemu", ".")
	return session + ":ndnemu"
})

func TestTheImageIsSmallAndNotRoot(t *testing.T) {
	user, size, _ := strings.Cut(docker(t, "inspect", "--format", "{{.Config.User}} {{.Size}}", image(t)), " ")
	if bytes, err := strconv.Atoi(size); err != nil || bytes > 100e6 || user != "65532:65532" {
		t.Errorf("the image has %s bytes and the user %q", size, user)
	}
	t.Logf("the image has %s bytes", size)
	run := func(args ...string) string {
		return docker(t, append([]string{"run", "--rm", "--network=none", "--label", label(t)}, args...)...)
	}
	mustContain(t, run(image(t), "version"), "ndnemu v9.9.9 ")
	mustContain(t, run("--entrypoint=ndnemu-node", image(t), "--version"), "v9.9.9")
	// A trace needs both /tmp and /results to be writable.
	mustContain(t, run("--volume", checkout+"/examples:/examples:ro", image(t), "run", "/examples/trace-replay.yaml"), "hit rate")
}
