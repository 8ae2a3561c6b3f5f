apiVersion: kustomize.config.k8s.io/v1alpha1
kind: Component

resources:
  - pyroscope.yaml

patches:
  - target: {kind: StatefulSet|Job, name: ndnemu-node|ndnemu-controller}
    patch: |
      - {op: add, path: /spec/template/spec/containers/0/args/-, value: "--pyroscope=http://ndnemu-pyroscope:4040"}
  # The server needs half a minute to be ready. Profiles are kept until then, even if the runs end sooner.
  - target: {kind: Job, name: ndnemu-controller}
    patch: |
      - {op: add, path: /spec/template/spec/containers/0/args/-, value: "--pyroscope-wait=3m"}
