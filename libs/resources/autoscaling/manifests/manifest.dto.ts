import { Field, isRecord, Out } from '#platform';
import type { Presence } from '#platform';

const freeform = { freeform: true };

export const EXAMPLE_MANIFEST = {
  apiVersion: 'autoscaling/v2',
  kind: 'HorizontalPodAutoscaler',
  metadata: { name: 'web' },
  spec: {
    scaleTargetRef: { apiVersion: 'apps/v1', kind: 'Deployment', name: 'web' },
    minReplicas: 1,
    maxReplicas: 4,
    metrics: [
      {
        type: 'Resource',
        resource: { name: 'cpu', target: { type: 'Utilization', averageUtilization: 60 } },
      },
    ],
  },
};

/** This class only documents the manifest. `readManifest` validates it. */
export class ManifestDto {
  @Out('autoscaling/v1, v2beta1, v2beta2 or v2. Answers are in v2.', EXAMPLE_MANIFEST.apiVersion)
  apiVersion!: string;
  @Out('As in Kubernetes.', EXAMPLE_MANIFEST.kind) kind!: string;
  @Out(
    'Its name, and the annotations that have a meaning here.',
    EXAMPLE_MANIFEST.metadata,
    freeform,
  )
  metadata!: object;
  @Out(
    'As in Kubernetes. The autoscaler scales the group, whatever `scaleTargetRef` names.',
    EXAMPLE_MANIFEST.spec,
    freeform,
  )
  spec!: object;
}

export const ManifestField = (about: string, presence: Presence = {}) =>
  Field(about, EXAMPLE_MANIFEST, {
    ...presence,
    schema: { oneOf: [{ type: 'object' }, { type: 'string' }] },
    fault: (value) =>
      isRecord(value) || typeof value === 'string'
        ? undefined
        : 'must be a HorizontalPodAutoscaler, as an object or as the text of a file',
  });
