# Workers hold no state, so they can be added, evicted and removed at any time.
apiVersion: apps/v1
kind: Deployment
metadata:
  name: fleetsweep-worker
  labels: &labels
    app.kubernetes.io/name: fleetsweep
    app.kubernetes.io/component: worker
spec:
  # No `replicas`: the autoscaler below owns the count.
  selector:
    matchLabels: *labels
  template:
    metadata:
      labels: *labels
    spec:
      automountServiceAccountToken: false
      enableServiceLinks: false
      securityContext:
        runAsNonRoot: true
        runAsUser: 10001
        runAsGroup: 10001
        fsGroup: 10001
        seccompProfile: { type: RuntimeDefault }
      containers:
        # A worker serves no port to probe. The coordinator gives a silent one's fleets to others.
        - name: worker
          image: fleetsweep:0.1.0
          args:
            - worker
            - --connect=https://fleetsweep:7070
            - --slots=2
            - --credentials=/etc/fleetsweep
            - --log-format=json
          resources:
            requests: { cpu: "2", memory: 512Mi }
            limits: { cpu: "2", memory: 2Gi }
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: { drop: [ALL] }
          volumeMounts:
            - { name: credentials, mountPath: /etc/fleetsweep, readOnly: true }
      volumes:
        - name: credentials
          secret:
            secretName: fleetsweep-credentials
            defaultMode: 0440
            # Neither the server's key nor the administrator's token reaches a worker.
            items:
              - { key: ca.pem, path: ca.pem }
              - { key: worker.token, path: worker.token }
---
# A worker with fleets to solve uses all its cores and an idle one none, so CPU follows the queue.
apiVersion: autoscaling/v2
kind: HorizontalPodAutoscaler
metadata:
  name: fleetsweep-worker
spec:
  scaleTargetRef: { apiVersion: apps/v1, kind: Deployment, name: fleetsweep-worker }
  minReplicas: 1
  maxReplicas: 50
  metrics:
    - type: Resource
      resource:
        name: cpu
        target: { type: Utilization, averageUtilization: 50 }
