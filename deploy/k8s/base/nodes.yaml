apiVersion: v1
kind: Service
metadata:
  name: ndnemu-node
  # For a ServiceMonitor to select.
  labels: {app.kubernetes.io/name: ndnemu, app.kubernetes.io/component: node}
spec:
  # Headless: the name resolves to the address of every ready node.
  clusterIP: None
  selector: {app.kubernetes.io/name: ndnemu, app.kubernetes.io/component: node}
  ports:
    - {name: control, port: 7400}
    - {name: metrics, port: 9464}
---
apiVersion: apps/v1
kind: StatefulSet
metadata:
  name: ndnemu-node
spec:
  serviceName: ndnemu-node
  replicas: 3
  podManagementPolicy: Parallel
  selector:
    matchLabels: {app.kubernetes.io/name: ndnemu, app.kubernetes.io/component: node}
  template:
    metadata:
      labels: {app.kubernetes.io/name: ndnemu, app.kubernetes.io/component: node}
      annotations: {prometheus.io/scrape: "true", prometheus.io/port: "9464"}
    spec:
      automountServiceAccountToken: false
      # Service links could set NDNEMU_* variables, which a node reads as flags.
      enableServiceLinks: false
      securityContext:
        runAsNonRoot: true
        runAsUser: 65532
        runAsGroup: 65532
        fsGroup: 65532
        seccompProfile: {type: RuntimeDefault}
      topologySpreadConstraints:
        - maxSkew: 1
          topologyKey: kubernetes.io/hostname
          whenUnsatisfiable: ScheduleAnyway
          labelSelector:
            matchLabels: {app.kubernetes.io/name: ndnemu, app.kubernetes.io/component: node}
      containers:
        - name: node
          image: ndnemu
          imagePullPolicy: IfNotPresent
          command: [ndnemu-node]
          args: ["--listen=:7400", --packet-port=7500, "--metrics-listen=:9464", --tls=/tls]
          env:
            - name: NDNEMU_SHARDS
              valueFrom: {resourceFieldRef: {resource: limits.cpu}}
          ports:
            - {name: control, containerPort: 7400}
            - {name: packets, containerPort: 7500}
            - {name: metrics, containerPort: 9464}
          # Shards wait for each other, so one that is throttled holds up all: ask for the whole limit.
          resources:
            requests: {cpu: "2", memory: 1Gi}
            limits: {cpu: "2", memory: 1Gi}
          # Probes cannot use the control port, which asks for a certificate.
          readinessProbe:
            httpGet: {path: /healthz, port: metrics}
            periodSeconds: 5
            timeoutSeconds: 5
          livenessProbe:
            httpGet: {path: /healthz, port: metrics}
            periodSeconds: 10
            timeoutSeconds: 10
            failureThreshold: 6
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: {drop: [ALL]}
          volumeMounts:
            - {name: tls, mountPath: /tls, readOnly: true}
            - {name: tmp, mountPath: /tmp}
      volumes:
        - name: tls
          secret:
            secretName: ndnemu-tls
            defaultMode: 0440
            items:
              - {key: ca.crt, path: ca.crt}
              - {key: node.crt, path: node.crt}
              - {key: node.key, path: node.key}
        # Traces that the controller sends.
        - {name: tmp, emptyDir: {}}
