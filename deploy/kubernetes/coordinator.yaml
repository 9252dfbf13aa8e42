# The coordinator and its store. It needs the Secret `fleetsweep-credentials`: see docs/deploy.md.
apiVersion: v1
kind: Service
metadata:
  name: fleetsweep
  labels: &labels
    app.kubernetes.io/name: fleetsweep
    app.kubernetes.io/component: coordinator
spec:
  clusterIP: None
  selector: *labels
  ports:
    - { name: grpc, port: 7070, targetPort: grpc }
    - { name: metrics, port: 7071, targetPort: metrics }
---
apiVersion: apps/v1
kind: StatefulSet
metadata:
  name: fleetsweep
  labels: &labels
    app.kubernetes.io/name: fleetsweep
    app.kubernetes.io/component: coordinator
spec:
  serviceName: fleetsweep
  # A store has one coordinator. More replicas would be separate systems behind one name.
  replicas: 1
  selector:
    matchLabels: *labels
  template:
    metadata:
      labels: *labels
      annotations:
        prometheus.io/scrape: "true"
        prometheus.io/port: "7071"
    spec:
      automountServiceAccountToken: false
      # Kubernetes would otherwise set variables named FLEETSWEEP_* after the Service.
      enableServiceLinks: false
      securityContext:
        runAsNonRoot: true
        runAsUser: 10001
        runAsGroup: 10001
        fsGroup: 10001
        # By default every start would open the store's files to the group again.
        fsGroupChangePolicy: OnRootMismatch
        seccompProfile: { type: RuntimeDefault }
      containers:
        - name: coordinator
          image: fleetsweep:0.1.0
          args:
            - coordinator
            - --listen=0.0.0.0:7070
            - --metrics=0.0.0.0:7071
            - --store=/var/lib/fleetsweep/store
            - --credentials=/etc/fleetsweep
            - --log-format=json
          ports:
            - { name: grpc, containerPort: 7070 }
            - { name: metrics, containerPort: 7071 }
          # The kubelet's gRPC probe does not speak TLS.
          startupProbe:
            httpGet: &health { path: /healthz, port: metrics }
            periodSeconds: 2
            failureThreshold: 150
          readinessProbe:
            httpGet: *health
            periodSeconds: 5
          livenessProbe:
            httpGet: *health
            timeoutSeconds: 5
            failureThreshold: 6
          resources:
            requests: { cpu: "1", memory: 512Mi }
            limits: { cpu: "2", memory: 2Gi }
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: { drop: [ALL] }
          volumeMounts:
            - { name: store, mountPath: /var/lib/fleetsweep }
            - { name: credentials, mountPath: /etc/fleetsweep, readOnly: true }
      volumes:
        - name: credentials
          secret:
            secretName: fleetsweep-credentials
            defaultMode: 0440
  volumeClaimTemplates:
    - metadata:
        name: store
      spec:
        accessModes: [ReadWriteOnce]
        resources:
          requests: { storage: 20Gi }
