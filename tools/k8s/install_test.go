package k8s

import (
	"crypto/sha256"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"

	"golang.org/x/tools/go/packages"
)

// useInstalled runs a short scenario with nothing but the programs in a folder.
func useInstalled(t *testing.T, bin, version string) {
	t.Helper()
	user := shell{dir: t.TempDir(), env: []string{"PATH=" + bin}}
	mustContain(t, user.run(t, "/bin/sh", "-c", "ndnemu version"), "ndnemu "+version+" ")
	mustContain(t, user.run(t, "/bin/sh", "-c", "ndnemu-node --version"), version)
	mustContain(t, user.run(t, "/bin/sh", "-c",
		"ndnemu example mapc-grid > grid.yaml && ndnemu run grid.yaml --set duration=200ms --set repeats=1"), "hit rate", "lce", "mapc")
	mustContain(t, read(t, user.dir, "results/grid/summary.json"), `"hit_ratio"`)
}

func holdsOnlyThePrograms(t *testing.T, bin string) {
	t.Helper()
	found, _ := filepath.Glob(filepath.Join(bin, "*"))
	if want := []string{filepath.Join(bin, "ndnemu"), filepath.Join(bin, "ndnemu-node")}; !slices.Equal(found, want) {
		t.Errorf("installed are %v, want %v", found, want)
	}
}

func TestMakeInstall(t *testing.T) {
	holdsOnlyThePrograms(t, filepath.Dir(local(t)))
	bin := t.TempDir()
	said := shell{checkout, []string{"GOBIN=" + bin}}.run(t, "make", "install", "VERSION=v9.9.9")
	mustContain(t, said, "are in "+bin, "Add that folder to your PATH")
	holdsOnlyThePrograms(t, bin)
	useInstalled(t, bin, "v9.9.9")
}

func TestInstallFromTheArchive(t *testing.T) {
	need(t, "make")
	dist, name := t.TempDir(), "ndnemu-v9.9.9-"+runtime.GOOS+"-"+runtime.GOARCH
	shell{dir: checkout}.run(t, "make", "dist", "VERSION=v9.9.9", "DIST="+dist, "PLATFORMS="+runtime.GOOS+"/"+runtime.GOARCH)
	archive := read(t, dist, name+".tar.gz")
	if got, want := read(t, dist, "SHA256SUMS"), fmt.Sprintf("%x  %s.tar.gz\n", sha256.Sum256([]byte(archive)), name); got != want {
		t.Errorf("the checksums are %q, want %q", got, want)
	}
	bin := filepath.Join(unpack(t, archive), name)
	mustContain(t, read(t, bin, "LICENSE"), "Apache License")
	useInstalled(t, bin, "v9.9.9")
}

// The commands are those of docs/install.md. Dependencies come from this machine's module cache.
func TestInstallFromAGitURL(t *testing.T) {
	need(t, "git")
	repository, bin, project := t.TempDir(), t.TempDir(), shell{dir: checkout}
	git := shell{checkout, []string{"GIT_DIR=" + repository, "GIT_CONFIG_GLOBAL=" + os.DevNull}}
	git.run(t, "git", "init", "--bare", "--initial-branch=main")
	git.run(t, "git", "--work-tree=.", "add", "--all")
	git.run(t, "git", "--work-tree=.", "-c", "user.name=test", "-c", "user.email=test@example.invalid", "commit", "-m", "test")
	git.run(t, "git", "tag", "v0.9.9")
	project.run(t, "go", "mod", "download")

	user := shell{t.TempDir(), []string{
		"GOBIN=" + bin, "GOPRIVATE=github.com/ndnemu", "CGO_ENABLED=0", "GOFLAGS=-modcacherw -trimpath", "GOSUMDB=off",
		"GOMODCACHE=" + t.TempDir(), "GOPROXY=file://" + goEnv(t, "GOMODCACHE") + "/cache/download",
		"GIT_CONFIG_GLOBAL=" + filepath.Join(t.TempDir(), "gitconfig"), "GIT_ALLOW_PROTOCOL=file",
	}}
	user.run(t, "git", "config", "--global", "url.file://"+repository+".insteadOf", "https://github.com/ndnemu/ndnemu")
	user.run(t, "go", "install", "github.com/ndnemu/ndnemu/cmd/ndnemu@main", "github.com/ndnemu/ndnemu/cmd/ndnemu-node@main")
	holdsOnlyThePrograms(t, bin)
	useInstalled(t, bin, "v0.9.9")
}

func goEnv(t *testing.T, name string) string {
	t.Helper()
	return strings.TrimSpace(shell{dir: checkout}.run(t, "go", "env", name))
}

// Checking types takes seconds, where compiling every dependency again takes minutes.
func TestOtherSystemsTypeCheck(t *testing.T) {
	for system, architecture := range map[string]string{"windows": "amd64", "darwin": "arm64"} {
		loaded, err := packages.Load(&packages.Config{
			Dir: checkout, Env: append(os.Environ(), "CGO_ENABLED=0", "GOOS="+system, "GOARCH="+architecture),
			Mode: packages.NeedName | packages.NeedImports | packages.NeedDeps | packages.NeedTypes | packages.NeedSyntax,
		}, "./...")
		check(t, err)
		if len(loaded) == 0 || packages.PrintErrors(loaded) > 0 {
			t.Errorf("the code does not compile for %s", system)
		}
	}
}
