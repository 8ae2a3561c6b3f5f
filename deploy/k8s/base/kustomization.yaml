apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
namespace: ndnemu

resources:
  - namespace.yaml
  - nodes.yaml
  - controller.yaml
  - network-policy.yaml

configMapGenerator:
  # A copy of examples/mapc-grid.yaml: kustomize reads no file outside its folder.
  - name: ndnemu-scenario
    files: [scenario.yaml]

components:
  - ../components/image
