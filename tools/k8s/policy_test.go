package k8s

import (
	"fmt"
	"slices"
	"testing"

	networking "k8s.io/api/networking/v1"
)

// caller is a pod, with the labels of its namespace if that is another one.
type caller struct{ labels, namespace map[string]string }

// admits follows the NetworkPolicy specification, for peers by label and ports by number.
func admits(t *testing.T, m manifests, from caller, to map[string]string, port int) bool {
	t.Helper()
	isPeer := func(peer networking.NetworkPolicyPeer) bool {
		if peer.PodSelector != nil && !selects(t, peer.PodSelector, from.labels) {
			return false
		}
		return peer.NamespaceSelector == nil && from.namespace == nil || selects(t, peer.NamespaceSelector, from.namespace)
	}
	isPort := func(p networking.NetworkPolicyPort) bool { return p.Port == nil || p.Port.IntValue() == port }
	isolated := false
	for _, policy := range allOf[*networking.NetworkPolicy](m) {
		if !selects(t, &policy.Spec.PodSelector, to) {
			continue
		}
		isolated = true
		for _, rule := range policy.Spec.Ingress {
			if (len(rule.From) == 0 || slices.ContainsFunc(rule.From, isPeer)) && (len(rule.Ports) == 0 || slices.ContainsFunc(rule.Ports, isPort)) {
				return true
			}
		}
	}
	return !isolated
}

func TestNetworkPoliciesAdmitOnlyWhatIsNeeded(t *testing.T) {
	m := render(t, customized(t, editable(t), map[string]string{"scenario.yaml": ""}))
	pods := m.pods()
	callers := map[string]caller{
		"controller": {labels: pods[controller].Labels},
		"node":       {labels: pods[nodes].Labels},
		"neighbour":  {},
		"namesake":   {pods[controller].Labels, map[string]string{"team": "other"}},
		"prometheus": {namespace: map[string]string{"ndnemu-metrics": "scrape"}},
	}
	var got []string
	for name, from := range callers {
		for target, pod := range pods {
			for _, port := range pod.Spec.Containers[0].Ports {
				if admits(t, m, from, pod.Labels, int(port.ContainerPort)) {
					got = append(got, fmt.Sprintf("%s > %s:%d", name, target, port.ContainerPort))
				}
			}
		}
	}
	slices.Sort(got)
	if want := []string{
		"controller > ndnemu-consul:8500", "controller > ndnemu-node:7400", "controller > ndnemu-pyroscope:4040",
		"node > ndnemu-consul:8500", "node > ndnemu-node:7500", "node > ndnemu-pyroscope:4040",
		"prometheus > ndnemu-controller:9464", "prometheus > ndnemu-node:9464",
	}; !slices.Equal(got, want) {
		t.Errorf("admitted are %q, want %q", got, want)
	}
}
