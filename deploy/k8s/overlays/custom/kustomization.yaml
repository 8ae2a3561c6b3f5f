# The settings that most clusters need. Edit this file, or copy its folder.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
namespace: ndnemu

resources:
  - ../../base

# components:
#   - ../../components/consul
#   - ../../components/pyroscope

# Your own scenario, and beside it any topology or trace that it names: 1 MiB in all.
# configMapGenerator:
#   - name: ndnemu-scenario
#     behavior: replace
#     files: [scenario.yaml]

replicas:
  - {name: ndnemu-node, count: 3}

patches:
  - patch: |
      apiVersion: apps/v1
      kind: StatefulSet
      metadata: {name: ndnemu-node}
      spec:
        template:
          spec:
            containers:
              - name: node
                resources:
                  requests: {cpu: "2", memory: 1Gi}
                  limits: {cpu: "2", memory: 1Gi}

# The controller waits for as many nodes as there are replicas.
replacements:
  - source: {kind: StatefulSet, name: ndnemu-node, fieldPath: spec.replicas}
    targets:
      - select: {kind: Job, name: ndnemu-controller}
        fieldPaths: ["spec.template.spec.containers.[name=controller].env.[name=MIN_NODES].value"]
