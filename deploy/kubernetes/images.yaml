# Rebuilds the system images that an upgrade has outdated, in the engine at DOCKER_HOST.
apiVersion: batch/v1
kind: Job
metadata:
  name: cloudyard-images
spec:
  backoffLimit: 3
  # A Job cannot be changed, so it makes way for that of the next release.
  ttlSecondsAfterFinished: 3600
  template:
    metadata:
      labels: { app.kubernetes.io/name: cloudyard, app.kubernetes.io/component: images }
    spec:
      restartPolicy: Never
      automountServiceAccountToken: false
      # They would add variables that look like settings, such as CLOUDYARD_API_PORT.
      enableServiceLinks: false
      securityContext:
        runAsNonRoot: true
        runAsUser: 1000
        runAsGroup: 1000
        seccompProfile: { type: RuntimeDefault }
      containers:
        - name: images
          image: cloudyard
          command: [cloudyard, images, update]
          env:
            - { name: CLOUDYARD_DATA, value: /tmp }
          envFrom:
            - configMapRef: { name: cloudyard-worker }
          resources:
            requests: { cpu: 100m, memory: 256Mi }
            limits: { memory: 1Gi }
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: { drop: [ALL] }
          volumeMounts:
            - { name: docker-tls, mountPath: /etc/cloudyard/docker, readOnly: true }
            - { name: tmp, mountPath: /tmp }
      volumes:
        - name: docker-tls
          secret: { secretName: cloudyard-docker-tls }
        - { name: tmp, emptyDir: {} }
