# The deployments are not ready until this has run.
apiVersion: batch/v1
kind: Job
metadata:
  name: policyadmin-migrate
spec:
  # A job's image cannot be changed, so the job must be deleted before the next version is applied.
  ttlSecondsAfterFinished: 600
  template:
    spec:
      restartPolicy: OnFailure
      automountServiceAccountToken: false
      enableServiceLinks: false
      securityContext: {runAsNonRoot: true, seccompProfile: {type: RuntimeDefault}}
      volumes: [{name: tmp, emptyDir: {}}]
      containers:
        - name: policyadmin
          image: policyadmin
          args: [migrate]
          envFrom: [{secretRef: {name: policyadmin}}]
          securityContext: {allowPrivilegeEscalation: false, readOnlyRootFilesystem: true, capabilities: {drop: [ALL]}}
          volumeMounts: [{name: tmp, mountPath: /tmp}]
