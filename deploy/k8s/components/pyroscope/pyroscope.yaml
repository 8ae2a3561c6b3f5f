# One server, whose profiles last as long as its pod.
apiVersion: apps/v1
kind: Deployment
metadata:
  name: ndnemu-pyroscope
spec:
  replicas: 1
  strategy: {type: Recreate}
  selector:
    matchLabels: {app.kubernetes.io/name: ndnemu, app.kubernetes.io/component: pyroscope}
  template:
    metadata:
      labels: {app.kubernetes.io/name: ndnemu, app.kubernetes.io/component: pyroscope}
    spec:
      automountServiceAccountToken: false
      enableServiceLinks: false
      securityContext:
        runAsNonRoot: true
        runAsUser: 10001
        runAsGroup: 10001
        fsGroup: 10001
        seccompProfile: {type: RuntimeDefault}
      containers:
        - name: pyroscope
          image: grafana/pyroscope:1.18.1
          # Its data folders are relative to this one.
          workingDir: /data
          resources:
            requests: {cpu: 250m, memory: 1Gi}
            limits: {memory: 1Gi}
          readinessProbe:
            httpGet: {path: /ready, port: http}
          ports:
            - {name: http, containerPort: 4040}
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: {drop: [ALL]}
          volumeMounts:
            - {name: data, mountPath: /data}
            - {name: tmp, mountPath: /tmp}
      volumes:
        - {name: data, emptyDir: {}}
        - {name: tmp, emptyDir: {}}
---
apiVersion: v1
kind: Service
metadata:
  name: ndnemu-pyroscope
spec:
  selector: {app.kubernetes.io/name: ndnemu, app.kubernetes.io/component: pyroscope}
  ports:
    - {name: http, port: 4040}
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: ndnemu-pyroscope
spec:
  podSelector:
    matchLabels: {app.kubernetes.io/name: ndnemu, app.kubernetes.io/component: pyroscope}
  policyTypes: [Ingress]
  ingress:
    - from:
        - podSelector:
            matchLabels: {app.kubernetes.io/name: ndnemu}
      ports: [{port: 4040}]
