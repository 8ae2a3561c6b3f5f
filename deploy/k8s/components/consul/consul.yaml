# One agent that keeps everything in memory. Nodes register again when it restarts.
apiVersion: apps/v1
kind: Deployment
metadata:
  name: ndnemu-consul
spec:
  replicas: 1
  strategy: {type: Recreate}
  selector:
    matchLabels: {app.kubernetes.io/name: ndnemu, app.kubernetes.io/component: consul}
  template:
    metadata:
      labels: {app.kubernetes.io/name: ndnemu, app.kubernetes.io/component: consul}
    spec:
      automountServiceAccountToken: false
      enableServiceLinks: false
      securityContext:
        runAsNonRoot: true
        runAsUser: 65532
        runAsGroup: 65532
        fsGroup: 65532
        seccompProfile: {type: RuntimeDefault}
      containers:
        - name: consul
          image: hashicorp/consul:1.14.11
          command: [consul]
          args: [agent, -dev, -bind=127.0.0.1, -client=0.0.0.0, -log-level=info, -hcl=disable_update_check=true]
          resources:
            requests: {cpu: 100m, memory: 256Mi}
            limits: {memory: 256Mi}
          readinessProbe:
            httpGet: {path: /v1/status/leader, port: http}
          ports:
            - {name: http, containerPort: 8500}
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: {drop: [ALL]}
---
apiVersion: v1
kind: Service
metadata:
  name: ndnemu-consul
spec:
  selector: {app.kubernetes.io/name: ndnemu, app.kubernetes.io/component: consul}
  ports:
    - {name: http, port: 8500}
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: ndnemu-consul
spec:
  podSelector:
    matchLabels: {app.kubernetes.io/name: ndnemu, app.kubernetes.io/component: consul}
  policyTypes: [Ingress]
  ingress:
    - from:
        - podSelector:
            matchLabels: {app.kubernetes.io/name: ndnemu}
      ports: [{port: 8500}]
