# Nothing comes in that another policy does not let in. Outgoing traffic is left open, because where DNS
# lives differs from cluster to cluster.
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: ndnemu-metrics-only
spec:
  podSelector:
    matchLabels: {app.kubernetes.io/name: ndnemu}
  policyTypes: [Ingress]
  ingress:
    - from:
        - namespaceSelector:
            matchLabels: {ndnemu-metrics: scrape}
      ports: [{port: 9464}]
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: ndnemu-node
spec:
  podSelector:
    matchLabels: {app.kubernetes.io/name: ndnemu, app.kubernetes.io/component: node}
  policyTypes: [Ingress]
  ingress:
    - from:
        - podSelector:
            matchLabels: {app.kubernetes.io/name: ndnemu, app.kubernetes.io/component: controller}
      ports: [{port: 7400}]
    - from:
        - podSelector:
            matchLabels: {app.kubernetes.io/name: ndnemu, app.kubernetes.io/component: node}
      ports: [{port: 7500}]
