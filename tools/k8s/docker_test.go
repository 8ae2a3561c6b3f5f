package k8s

import (
	"os"
	"os/exec"
	"runtime"
	"strings"
	"testing"
)

// reap removes all that the session has made in Docker.
var reap = func() {}

// reaper waits for the end of its input, which also comes when the tests are killed or time out.
const reaper = `trap '' INT TERM HUP
read -r _
for label in "ndnemu-test=$1" "com.docker.compose.project=$1"; do
  docker ps -aq --filter "label=$label" | xargs -r docker rm -fv
  docker network ls -q --filter "label=$label" | xargs -r docker network rm
  docker volume ls -q --filter "label=$label" | xargs -r docker volume rm
done
docker images -q --filter "label=ndnemu-test=$1" --filter dangling=true | xargs -r docker rmi
docker images --format '{{.Repository}}:{{.Tag}}' "$1*" | xargs -r docker rmi`

// label marks an object for the reaper, which it starts.
var label = shared(func(t *testing.T) string {
	if runtime.GOOS != "linux" || exec.Command("docker", "info").Run() != nil {
		missing(t, "Docker on Linux")
	}
	if os.Geteuid() != 0 {
		missing(t, "root, to give volumes their group as the kubelet does,")
	}
	command := exec.Command("sh", "-c", reaper, "reaper", session)
	input, err := command.StdinPipe()
	check(t, err)
	check(t, command.Start())
	reap = func() {
		input.Close()
		_ = command.Wait() // the tests' verdict stands
	}
	return "ndnemu-test=" + session
})

func docker(t *testing.T, args ...string) string {
	t.Helper()
	return strings.TrimSpace(shell{dir: checkout}.run(t, "docker", args...))
}
