# Holds the results volume, so that `kubectl exec ndnemu-fetch -- ndnemu pack /results` can read it.
apiVersion: v1
kind: Pod
metadata:
  name: ndnemu-fetch
  labels: {app.kubernetes.io/name: ndnemu, app.kubernetes.io/component: fetch}
spec:
  restartPolicy: Never
  # A forgotten pod would keep the volume from a later Job on another host.
  activeDeadlineSeconds: 3600
  automountServiceAccountToken: false
  enableServiceLinks: false
  securityContext:
    runAsNonRoot: true
    runAsUser: 65532
    runAsGroup: 65532
    fsGroup: 65532
    seccompProfile: {type: RuntimeDefault}
  containers:
    - name: fetch
      image: ndnemu
      imagePullPolicy: IfNotPresent
      # The image has no sleep. A node on loopback, which no other pod can reach, idles just as well.
      command: [ndnemu-node, "--listen=127.0.0.1:7400"]
      resources:
        requests: {cpu: 100m, memory: 128Mi}
        limits: {memory: 128Mi}
      securityContext:
        allowPrivilegeEscalation: false
        readOnlyRootFilesystem: true
        capabilities: {drop: [ALL]}
      volumeMounts:
        - {name: results, mountPath: /results, readOnly: true}
  volumes:
    - {name: results, persistentVolumeClaim: {claimName: ndnemu-results}}
