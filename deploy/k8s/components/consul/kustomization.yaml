apiVersion: kustomize.config.k8s.io/v1alpha1
kind: Component

resources:
  - consul.yaml

patches:
  - target: {kind: StatefulSet, name: ndnemu-node}
    patch: |
      - {op: add, path: /spec/template/spec/containers/0/args/-, value: "--consul=ndnemu-consul:8500"}
  - target: {kind: Job, name: ndnemu-controller}
    patch: |
      - {op: test, path: /spec/template/spec/containers/0/args/2, value: "--nodes=ndnemu-node:7400"}
      - {op: replace, path: /spec/template/spec/containers/0/args/2, value: "--consul=ndnemu-consul:8500"}
