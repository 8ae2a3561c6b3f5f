package k8s

import (
	"os"
	"path/filepath"
	"slices"
	"testing"

	apps "k8s.io/api/apps/v1"
	batch "k8s.io/api/batch/v1"
	core "k8s.io/api/core/v1"
	networking "k8s.io/api/networking/v1"
	meta "k8s.io/apimachinery/pkg/apis/meta/v1"
	"k8s.io/apimachinery/pkg/labels"
	"k8s.io/apimachinery/pkg/runtime"
	"k8s.io/apimachinery/pkg/runtime/serializer/json"
	"sigs.k8s.io/kustomize/api/krusty"
	"sigs.k8s.io/kustomize/kyaml/filesys"
)

// The workloads.
const (
	nodes      = "ndnemu-node"
	controller = "ndnemu-controller"
	fetcher    = "ndnemu-fetch"
	consul     = "ndnemu-consul"
	pyroscope  = "ndnemu-pyroscope"
)

// manifests is what `kubectl apply -k` would send.
type manifests []runtime.Object

func decodeStrictly(text []byte) (runtime.Object, error) {
	scheme := runtime.NewScheme()
	builder := runtime.NewSchemeBuilder(core.AddToScheme, apps.AddToScheme, batch.AddToScheme, networking.AddToScheme)
	if err := builder.AddToScheme(scheme); err != nil {
		return nil, err
	}
	decoder := json.NewSerializerWithOptions(json.DefaultMetaFactory, scheme, scheme, json.SerializerOptions{Yaml: true, Strict: true})
	object, _, err := decoder.Decode(text, nil, nil)
	return object, err
}

func render(t *testing.T, dirs ...string) (all manifests) {
	t.Helper()
	for _, dir := range dirs {
		resources, err := krusty.MakeKustomizer(krusty.MakeDefaultOptions()).Run(filesys.MakeFsOnDisk(), dir)
		check(t, err)
		for _, resource := range resources.Resources() {
			object, err := decodeStrictly([]byte(resource.MustYaml()))
			if err != nil {
				t.Fatalf("%s: %v", resource.CurId(), err)
			}
			all = append(all, object)
		}
	}
	return all
}

func shipped(path string) string { return filepath.Join(checkout, "deploy/k8s", path) }

// editable is a copy of deploy/k8s for a test to change as a user would.
func editable(t *testing.T) string {
	t.Helper()
	dir := t.TempDir()
	check(t, os.CopyFS(dir, os.DirFS(shipped("."))))
	return dir
}

func allOf[T meta.Object](m manifests) (found []T) {
	for _, object := range m {
		if typed, is := object.(T); is {
			found = append(found, typed)
		}
	}
	return found
}

func named[T meta.Object](t *testing.T, m manifests, name string) T {
	t.Helper()
	all := allOf[T](m)
	at := slices.IndexFunc(all, func(object T) bool { return object.GetName() == name })
	if at < 0 {
		t.Fatalf("there is no %T named %s", *new(T), name)
	}
	return all[at]
}

// pods gives the template of each workload by its name.
func (m manifests) pods() map[string]core.PodTemplateSpec {
	pods := map[string]core.PodTemplateSpec{}
	for _, object := range m {
		switch workload := object.(type) {
		case *apps.StatefulSet:
			pods[workload.Name] = workload.Spec.Template
		case *apps.Deployment:
			pods[workload.Name] = workload.Spec.Template
		case *batch.Job:
			pods[workload.Name] = workload.Spec.Template
		case *core.Pod:
			pods[workload.Name] = core.PodTemplateSpec{ObjectMeta: workload.ObjectMeta, Spec: workload.Spec}
		}
	}
	return pods
}

func (m manifests) servicesOf(pod core.PodTemplateSpec) (names []string) {
	for _, service := range allOf[*core.Service](m) {
		if labels.SelectorFromSet(service.Spec.Selector).Matches(labels.Set(pod.Labels)) {
			names = append(names, service.Name)
		}
	}
	return names
}

func selects(t *testing.T, selector *meta.LabelSelector, set map[string]string) bool {
	t.Helper()
	compiled, err := meta.LabelSelectorAsSelector(selector)
	check(t, err)
	return compiled.Matches(labels.Set(set))
}
