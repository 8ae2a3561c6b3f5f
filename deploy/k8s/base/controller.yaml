apiVersion: v1
kind: PersistentVolumeClaim
metadata:
  name: ndnemu-results
spec:
  accessModes: [ReadWriteOnce]
  resources:
    requests: {storage: 5Gi}
---
apiVersion: batch/v1
kind: Job
metadata:
  name: ndnemu-controller
spec:
  # Each new pod carries on from the finished runs, once the last has let go of the folder.
  backoffLimit: 6
  podReplacementPolicy: Failed
  podFailurePolicy:
    rules:
      - action: Ignore
        onPodConditions: [{type: DisruptionTarget, status: "True"}]
      # No retry mends bad input, or runs that were given up. They exit with NDNEMU_NO_RETRY_STATUS,
      # because their usual statuses are also those of a crash (2) and an interruption (1).
      - action: FailJob
        onExitCodes: {containerName: controller, operator: In, values: [3]}
  template:
    metadata:
      labels: {app.kubernetes.io/name: ndnemu, app.kubernetes.io/component: controller}
      annotations: {prometheus.io/scrape: "true", prometheus.io/port: "9464"}
    spec:
      restartPolicy: Never
      automountServiceAccountToken: false
      enableServiceLinks: false
      securityContext:
        runAsNonRoot: true
        runAsUser: 65532
        runAsGroup: 65532
        fsGroup: 65532
        seccompProfile: {type: RuntimeDefault}
      containers:
        - name: controller
          image: ndnemu
          imagePullPolicy: IfNotPresent
          command: [ndnemu]
          # Without --out, results go to results/scenario, and those of a changed scenario to
          # results/scenario-2. The components patch these arguments by position.
          workingDir: /
          args:
            - run
            - /scenario/scenario.yaml
            - --nodes=ndnemu-node:7400
            - --min-nodes=$(MIN_NODES)
            - --wait=10m
            - --tls=/tls
            - --metrics-listen=:9464
          env:
            - {name: MIN_NODES, value: "3"}
            - {name: NDNEMU_NO_RETRY_STATUS, value: "3"}
          ports:
            - {name: metrics, containerPort: 9464}
          resources:
            requests: {cpu: 500m, memory: 1Gi}
            limits: {memory: 1Gi}
          terminationMessagePolicy: FallbackToLogsOnError
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: {drop: [ALL]}
          volumeMounts:
            - {name: scenario, mountPath: /scenario, readOnly: true}
            - {name: results, mountPath: /results}
            - {name: tls, mountPath: /tls, readOnly: true}
            - {name: tmp, mountPath: /tmp}
      volumes:
        - {name: scenario, configMap: {name: ndnemu-scenario}}
        - {name: results, persistentVolumeClaim: {claimName: ndnemu-results}}
        - name: tls
          secret:
            secretName: ndnemu-tls
            defaultMode: 0440
            items:
              - {key: ca.crt, path: ca.crt}
              - {key: controller.crt, path: controller.crt}
              - {key: controller.key, path: controller.key}
        # Traces, sorted and ready to send.
        - {name: tmp, emptyDir: {}}
