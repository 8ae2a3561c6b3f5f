package k8s

import (
	"cmp"
	"fmt"
	"io"
	"io/fs"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
	"strings"
	"testing"
	"time"

	apps "k8s.io/api/apps/v1"
	core "k8s.io/api/core/v1"
)

// cluster plays the kubelet: it starts containers as rendered pod specs say, on a network of its own.
type cluster struct {
	*testing.T
	manifests
	network string
	// images stand in for those that the specs name.
	images map[string]string
	// secret is a folder with the keys of the one Secret.
	secret string
	claims map[string]string
}

func newCluster(t *testing.T, m manifests) *cluster {
	c := &cluster{T: t, manifests: m, images: map[string]string{"ndnemu:latest": image(t)}, secret: t.TempDir(), claims: map[string]string{}}
	shell{}.run(t, local(t), "certs", c.secret)
	c.network = docker(t, "network", "create", "--internal", "--label", label(t), session+"-"+t.Name())
	t.Cleanup(func() { docker(t, "network", "rm", c.network) })
	return c
}

func number[T int32 | int64](value T) string { return fmt.Sprint(value) }

func environment(t *testing.T, container core.Container) map[string]string {
	t.Helper()
	limits := map[string]int64{"limits.cpu": container.Resources.Limits.Cpu().Value(), "limits.memory": container.Resources.Limits.Memory().Value()}
	values := map[string]string{}
	for _, variable := range container.Env {
		switch from := variable.ValueFrom; {
		case from == nil:
			values[variable.Name] = variable.Value
		case from.ResourceFieldRef != nil && from.ResourceFieldRef.Divisor.IsZero() && limits[from.ResourceFieldRef.Resource] > 0:
			values[variable.Name] = number(limits[from.ResourceFieldRef.Resource])
		default:
			t.Fatalf("the tests cannot work out %s", variable.Name)
		}
	}
	return values
}

func volumeOf(t *testing.T, pod core.PodTemplateSpec, mount core.VolumeMount) core.Volume {
	t.Helper()
	at := slices.IndexFunc(pod.Spec.Volumes, func(volume core.Volume) bool { return volume.Name == mount.Name })
	if at < 0 {
		t.Fatalf("there is no volume %s", mount.Name)
	}
	return pod.Spec.Volumes[at]
}

// folder makes a volume, which belongs to root and the pod's group.
func (c *cluster) folder(volume core.Volume, group int) string {
	dir := c.TempDir()
	check(c.T, os.Chmod(dir, 0o770|fs.ModeSetgid))
	check(c.T, os.Chown(dir, 0, group))
	// The kubelet shows files through symbolic links.
	project := func(name, text string, mode *int32) {
		write(c.T, filepath.Join(dir, "..data", name), text)
		check(c.T, os.Chmod(filepath.Join(dir, "..data", name), fs.FileMode(*cmp.Or(mode, new(int32(0o644))))))
		check(c.T, os.Symlink("..data/"+name, filepath.Join(dir, name)))
	}
	switch {
	case volume.ConfigMap != nil:
		for name, text := range named[*core.ConfigMap](c.T, c.manifests, volume.ConfigMap.Name).Data {
			project(name, text, volume.ConfigMap.DefaultMode)
		}
	case volume.Secret != nil && volume.Secret.SecretName == "ndnemu-tls":
		for _, item := range volume.Secret.Items {
			project(item.Path, read(c.T, c.secret, item.Key), volume.Secret.DefaultMode)
		}
	case volume.PersistentVolumeClaim != nil:
		check(c.T, os.Mkdir(filepath.Join(dir, "lost+found"), 0o700))
		name := volume.PersistentVolumeClaim.ClaimName
		c.claims[name] = cmp.Or(c.claims[name], dir)
		return c.claims[name]
	case volume.EmptyDir == nil:
		c.Fatalf("the tests cannot make the volume %s", volume.Name)
	}
	return dir
}

// confinement is the user, rights and limits of a pod as flags of docker run.
func confinement(pod core.PodSpec) []string {
	who, security, limits := pod.SecurityContext, pod.Containers[0].SecurityContext, pod.Containers[0].Resources.Limits
	flags := []string{
		fmt.Sprintf("--user=%d:%d", *who.RunAsUser, *who.RunAsGroup), "--group-add=" + number(*who.FSGroup),
		fmt.Sprint("--read-only=", *security.ReadOnlyRootFilesystem),
		fmt.Sprint("--security-opt=no-new-privileges:", !*security.AllowPrivilegeEscalation),
		fmt.Sprint("--cpus=", min(limits.Cpu().AsApproximateFloat64(), float64(runtime.NumCPU()))), "--memory=" + number(limits.Memory().Value()),
	}
	for _, capability := range security.Capabilities.Drop {
		flags = append(flags, "--cap-drop="+string(capability))
	}
	return flags
}

// pod is a running container.
type pod struct {
	*cluster
	id, address string
	spec        core.Container
}

func (c *cluster) start(workload string) *pod {
	template := c.pods()[workload]
	spec := template.Spec.Containers[0]
	// With itself as the upstream server, a container's questions about unknown names go nowhere.
	args := append([]string{
		"run", "--detach", "--pull=never", "--label", label(c.T), "--network", c.network, "--dns=127.0.0.1", "--dns-search=.",
		"--workdir=" + spec.WorkingDir, "--entrypoint=" + spec.Command[0],
	}, confinement(template.Spec)...)
	for _, service := range c.servicesOf(template) {
		args = append(args, "--network-alias="+service)
	}
	variables := environment(c.T, spec)
	for name, value := range variables {
		args = append(args, "--env", name+"="+value)
	}
	for _, mount := range spec.VolumeMounts {
		dir := c.folder(volumeOf(c.T, template, mount), int(*template.Spec.SecurityContext.FSGroup))
		args = append(args, fmt.Sprintf("--mount=type=bind,source=%s,target=%s,readonly=%t", dir, mount.MountPath, mount.ReadOnly))
	}
	args = append(args, c.images[spec.Image])
	for _, arg := range slices.Concat(spec.Command[1:], spec.Args) {
		args = append(args, regexp.MustCompile(`\$\(\w+\)`).ReplaceAllStringFunc(arg, func(reference string) string {
			return cmp.Or(variables[strings.Trim(reference, "$()")], reference)
		}))
	}
	p := &pod{cluster: c, id: docker(c.T, args...), spec: spec}
	c.Cleanup(func() {
		if c.Failed() {
			c.Logf("%s at %s:\n%s", workload, p.address, p.logs())
		}
		docker(c.T, "rm", "--force", p.id)
	})
	p.address = docker(c.T, "inspect", "--format", "{{range .NetworkSettings.Networks}}{{.IPAddress}}{{end}}", p.id)
	return p
}

func (c *cluster) startNodes() (started []*pod) {
	for range *named[*apps.StatefulSet](c.T, c.manifests, nodes).Spec.Replicas {
		started = append(started, c.start(nodes))
	}
	return started
}

func (p *pod) logs() string {
	text, _ := exec.Command("docker", "logs", p.id).CombinedOutput()
	return string(text)
}

// get gives a page from a named port of the container, or nothing.
func (p *pod) get(port, path string) string {
	at := slices.IndexFunc(p.spec.Ports, func(declared core.ContainerPort) bool { return declared.Name == port })
	if at < 0 || p.address == "" {
		p.Fatalf("the container has ended, or has no port %s", port)
	}
	client := http.Client{Timeout: 5 * time.Second, Transport: &http.Transport{DisableKeepAlives: true}}
	response, err := client.Get(fmt.Sprintf("http://%s:%d%s", p.address, p.spec.Ports[at].ContainerPort, path))
	if err != nil {
		return ""
	}
	defer response.Body.Close()
	if page, err := io.ReadAll(response.Body); err == nil && response.StatusCode == http.StatusOK {
		return string(page)
	}
	return ""
}

func (p *pod) awaitProbe(probe *core.Probe) {
	eventually(p.T, "a probe passes", func() bool { return p.get(probe.HTTPGet.Port.String(), probe.HTTPGet.Path) != "" })
}

// succeeds waits for the container's end, and gives all that it said.
func (p *pod) succeeds() string {
	if status := docker(p.T, "wait", p.id); status != "0" {
		p.Fatalf("the exit status is %s", status)
	}
	return p.logs()
}
