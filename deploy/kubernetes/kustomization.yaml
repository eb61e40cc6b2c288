# Set the image and the settings, make the secrets, then: kubectl apply -k deploy/kubernetes
# See docs/operating/deployment.md.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
namespace: cloudyard

resources: [namespace.yaml, migrate.yaml, images.yaml, api.yaml, worker.yaml]

images:
  # Add newName and newTag, for where you pushed what the Dockerfile builds.
  - name: cloudyard
    newTag: local

# A generated name changes with the content, so a new setting replaces the pods.
configMapGenerator:
  - name: cloudyard
    literals:
      # Pods share no disk, so the blob store is a bucket.
      - CLOUDYARD_BLOB_STORE=s3://cloudyard
      - CLOUDYARD_S3_ENDPOINT=https://s3.example.com
      # How the Docker hosts reach the Service cloudyard-api, over plain TCP.
      - CLOUDYARD_API_ADDRESS=cloudyard-api.example.com:8080
      - CLOUDYARD_HOSTNAMES=cloud.example.com,cloudyard-api.cloudyard.svc
  - name: cloudyard-worker
    literals:
      - DOCKER_HOST=tcp://docker.example.com:2376
      - DOCKER_TLS_VERIFY=1
      - DOCKER_CERT_PATH=/etc/cloudyard/docker
