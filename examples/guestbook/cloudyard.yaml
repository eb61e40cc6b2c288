# The notes are kept in a bucket, so they outlast every deploy.
kind: Bucket
name: ${STACK}-notes
---
kind: ScalingGroup
name: ${STACK}
build: { context: . }
domains: ['${DOMAIN}']
uses: [{ bucket: '${STACK}-notes' }]
min_ready_seconds: 1
