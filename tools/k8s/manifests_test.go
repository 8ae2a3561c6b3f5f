package k8s

import (
	"path/filepath"
	"reflect"
	"regexp"
	"slices"
	"strings"
	"testing"

	apps "k8s.io/api/apps/v1"
	core "k8s.io/api/core/v1"
	meta "k8s.io/apimachinery/pkg/apis/meta/v1"
	admission "k8s.io/pod-security-admission/api"
	"k8s.io/pod-security-admission/policy"
	"sigs.k8s.io/yaml"
)

// violations are those of the level that the namespace enforces, which must be restricted.
func violations(t *testing.T, m manifests, pod core.PodTemplateSpec) string {
	t.Helper()
	levels, problems := admission.PolicyToEvaluate(named[*core.Namespace](t, m, "ndnemu").Labels,
		admission.Policy{Enforce: admission.LevelVersion{Level: admission.LevelPrivileged, Version: admission.LatestVersion()}})
	if len(problems) > 0 || levels.Enforce.Level != admission.LevelRestricted {
		t.Fatalf("the namespace enforces %v: %v", levels.Enforce, problems)
	}
	evaluator, err := policy.NewEvaluator(policy.DefaultChecks(), nil)
	check(t, err)
	result := policy.AggregateCheckResults(evaluator.EvaluatePod(levels.Enforce, &pod.ObjectMeta, &pod.Spec))
	return result.ForbiddenDetail()
}

func TestEveryOverlayIsValidAndRestricted(t *testing.T) {
	overlays, _ := filepath.Glob(shipped("overlays/*"))
	if len(overlays) == 0 {
		t.Fatal("there are no overlays")
	}
	for _, dir := range append(overlays, shipped("base")) {
		t.Run(filepath.Base(dir), func(t *testing.T) { validate(t, render(t, dir, shipped("fetch"))) })
	}
}

func validate(t *testing.T, m manifests) {
	t.Helper()
	for _, object := range allOf[meta.Object](m) {
		if _, isNamespace := object.(*core.Namespace); !isNamespace && object.GetNamespace() != "ndnemu" {
			t.Errorf("%s is outside the namespace", object.GetName())
		}
	}
	for name, pod := range m.pods() {
		if found := violations(t, m, pod); found != "" {
			t.Errorf("%s: %s", name, found)
		}
		container := pod.Spec.Containers[0]
		if requests := container.Resources.Requests; requests.Cpu().IsZero() || requests.Memory().IsZero() || !*container.SecurityContext.ReadOnlyRootFilesystem {
			t.Errorf("%s lacks requests or a read-only root", name)
		}
		for _, mount := range container.VolumeMounts {
			if volume := volumeOf(t, pod, mount); volume.ConfigMap != nil {
				named[*core.ConfigMap](t, m, volume.ConfigMap.Name)
			} else if claim := volume.PersistentVolumeClaim; claim != nil {
				named[*core.PersistentVolumeClaim](t, m, claim.ClaimName)
			}
		}
	}
	for _, service := range allOf[*core.Service](m) {
		if pod := m.pods()[service.Name]; !slices.Equal(m.servicesOf(pod), []string{service.Name}) ||
			pod.Spec.Containers[0].Ports[0].ContainerPort != service.Spec.Ports[0].Port {
			t.Errorf("service %s does not lead to its pods", service.Name)
		}
	}
	for _, deployment := range allOf[*apps.Deployment](m) {
		if !selects(t, deployment.Spec.Selector, deployment.Spec.Template.Labels) {
			t.Errorf("%s does not select its pods", deployment.Name)
		}
	}
	validateNodes(t, m)
}

func validateNodes(t *testing.T, m manifests) {
	t.Helper()
	set := named[*apps.StatefulSet](t, m, nodes).Spec
	if named[*core.Service](t, m, set.ServiceName).Spec.ClusterIP != core.ClusterIPNone {
		t.Error("the nodes' service is not headless")
	}
	spread := set.Template.Spec.TopologySpreadConstraints[0]
	if !selects(t, set.Selector, set.Template.Labels) || !selects(t, spread.LabelSelector, set.Template.Labels) || spread.TopologyKey != core.LabelHostname {
		t.Error("the nodes are not selected, or not spread over hosts")
	}
	if got := environment(t, m.pods()[controller].Spec.Containers[0])["MIN_NODES"]; got != number(*set.Replicas) {
		t.Errorf("the controller waits for %s of %d nodes", got, *set.Replicas)
	}
	for workload, foreign := range map[string]string{nodes: "controller.key", controller: "node.key"} {
		for _, volume := range m.pods()[workload].Spec.Volumes {
			if s := volume.Secret; s != nil && (len(s.Items) == 0 || slices.ContainsFunc(s.Items, func(item core.KeyToPath) bool { return item.Key == foreign })) {
				t.Errorf("%s can read %s", workload, foreign)
			}
		}
	}
}

func TestTheChecksRefuseWhatKubernetesWould(t *testing.T) {
	if _, err := decodeStrictly([]byte("{apiVersion: batch/v1, kind: Job, spec: {backofLimit: 1}}")); err == nil || !strings.Contains(err.Error(), "backofLimit") {
		t.Errorf("a misspelt field gives %v", err)
	}
	m := render(t, shipped("base"))
	pod := m.pods()[nodes]
	pod.Spec.Containers[0].SecurityContext.Capabilities = nil
	mustContain(t, violations(t, m, pod), "capabilities")
}

func TestTheScenarioIsTheExample(t *testing.T) {
	var want, got map[string]any
	check(t, yaml.Unmarshal([]byte(read(t, checkout, "examples/mapc-grid.yaml")), &want))
	check(t, yaml.Unmarshal([]byte(allOf[*core.ConfigMap](render(t, shipped("base")))[0].Data["scenario.yaml"]), &got))
	if !reflect.DeepEqual(want, got) {
		t.Error("copy examples/mapc-grid.yaml to deploy/k8s/base/scenario.yaml")
	}
}

// customized is the custom overlay with all that it offers switched on.
func customized(t *testing.T, root string, files map[string]string) string {
	t.Helper()
	dir := filepath.Join(root, "overlays/custom")
	var names []string
	for name, text := range files {
		write(t, filepath.Join(dir, name), text)
		names = append(names, name)
	}
	text := regexp.MustCompile(`(?m)^# (  |\w+:$)`).ReplaceAllString(read(t, dir, "kustomization.yaml"), "$1")
	write(t, filepath.Join(dir, "kustomization.yaml"), strings.Replace(text, "[scenario.yaml]", "["+strings.Join(names, ", ")+"]", 1))
	return dir
}

func edit(t *testing.T, path string, oldAndNew ...string) {
	t.Helper()
	write(t, path, strings.NewReplacer(oldAndNew...).Replace(read(t, path)))
}

func TestTheDocumentedEditsTakeEffect(t *testing.T) {
	root := editable(t)
	dir := customized(t, root, map[string]string{"scenario.yaml": "mine"})
	edit(t, filepath.Join(dir, "kustomization.yaml"), "count: 3", "count: 10", `cpu: "2"`, `cpu: "8"`)
	edit(t, filepath.Join(root, "components/image/kustomization.yaml"), "newName: ndnemu", "newName: registry.example/ndnemu", "latest", "v1")
	m := render(t, dir, filepath.Join(root, "fetch"))
	validate(t, m)
	for _, name := range []string{nodes, controller, fetcher} {
		container := m.pods()[name].Spec.Containers[0]
		if container.Image != "registry.example/ndnemu:v1" {
			t.Errorf("%s has the image %s", name, container.Image)
		}
		if name != fetcher {
			mustContain(t, strings.Join(container.Args, " "), "--consul="+consul+":8500", "--pyroscope=http://"+pyroscope+":4040")
		}
	}
	shards, waitsFor := environment(t, m.pods()[nodes].Spec.Containers[0])["NDNEMU_SHARDS"], environment(t, m.pods()[controller].Spec.Containers[0])["MIN_NODES"]
	if scenario := allOf[*core.ConfigMap](m)[0].Data["scenario.yaml"]; shards != "8" || waitsFor != "10" || scenario != "mine" {
		t.Errorf("%s shards, %s nodes, scenario %q", shards, waitsFor, scenario)
	}
}

func TestMetricsCanBeFoundAndMemoryIsLeftToThePrograms(t *testing.T) {
	m := render(t, shipped("base"))
	for _, name := range []string{nodes, controller} {
		pod := m.pods()[name]
		container, port := pod.Spec.Containers[0], pod.Annotations["prometheus.io/port"]
		if pod.Annotations["prometheus.io/scrape"] != "true" || !slices.Contains(container.Args, "--metrics-listen=:"+port) {
			t.Errorf("%s has the annotations %v and the arguments %v", name, pod.Annotations, container.Args)
		}
		if limit := environment(t, container)["GOMEMLIMIT"]; limit != "" {
			t.Errorf("%s has GOMEMLIMIT=%s, which wins over the programs' own limit with its headroom", name, limit)
		}
	}
	if !slices.ContainsFunc(named[*core.Service](t, m, nodes).Spec.Ports, func(port core.ServicePort) bool {
		return port.Name == "metrics" && number(port.Port) == m.pods()[nodes].Annotations["prometheus.io/port"]
	}) {
		t.Error("the nodes' service has no port for metrics")
	}
}
