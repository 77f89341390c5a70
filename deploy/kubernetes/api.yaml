apiVersion: apps/v1
kind: Deployment
metadata:
  name: policyadmin-api
spec:
  replicas: 2
  selector:
    matchLabels: {app.kubernetes.io/name: policyadmin, app.kubernetes.io/component: api}
  template:
    metadata:
      labels: {app.kubernetes.io/name: policyadmin, app.kubernetes.io/component: api}
    spec:
      terminationGracePeriodSeconds: 60
      automountServiceAccountToken: false
      enableServiceLinks: false
      securityContext: {runAsNonRoot: true, seccompProfile: {type: RuntimeDefault}}
      volumes: [{name: tmp, emptyDir: {}}]
      containers:
        - name: policyadmin
          image: policyadmin
          args: [serve, --no-migrate, --only, api, --urls, "http://0.0.0.0:8080"]
          envFrom: [{secretRef: {name: policyadmin}}]
          securityContext: {allowPrivilegeEscalation: false, readOnlyRootFilesystem: true, capabilities: {drop: [ALL]}}
          volumeMounts: [{name: tmp, mountPath: /tmp}]
          resources: {requests: {cpu: 500m, memory: 512Mi}, limits: {memory: 1Gi}}
          ports: [{name: http, containerPort: 8080}]
          startupProbe: {httpGet: {path: /health/live, port: http}, periodSeconds: 2, failureThreshold: 60}
          livenessProbe: {httpGet: {path: /health/live, port: http}, timeoutSeconds: 5}
          readinessProbe: {httpGet: {path: /health/ready, port: http}, timeoutSeconds: 5}
---
apiVersion: v1
kind: Service
metadata:
  name: policyadmin
spec:
  selector: {app.kubernetes.io/name: policyadmin, app.kubernetes.io/component: api}
  ports: [{name: http, port: 80, targetPort: http}]
