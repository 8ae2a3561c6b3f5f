apiVersion: kustomize.config.k8s.io/v1alpha1
kind: Component

resources:
  - pyroscope.yaml

patches:
  - target: {kind: StatefulSet|Job, name: ndnemu-node|ndnemu-controller}
    patch: |
      - {op: add, path: /spec/template/spec/containers/0/args/-, value: "--pyroscope=http://ndnemu-pyroscope:4040"}
