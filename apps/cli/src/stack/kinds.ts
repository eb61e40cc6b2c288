import { findOperation, operationAt } from '../remote/operations.js';
import type { Operation } from '../remote/operations.js';
import type { Row } from '../terminal/print.js';

export interface Kind {
  /** The path that creates the resource. The paths that read and delete one are beneath it. */
  path: string;
  /** The route that updates the resource. The fields of its body are those that can change. */
  update?: string;
  /** Derives the request's fields that the response has under another name, or not at all. */
  observed?: (answer: Row) => Row;
}

export const AUTOSCALER = 'HorizontalPodAutoscaler';

/** Resources are applied in this order, unless their references decide otherwise. */
export const KINDS = {
  Vpc: { path: '/vpcs' },
  Volume: { path: '/volumes', update: 'POST /volumes/{id}/resize' },
  Database: {
    path: '/databases',
    update: 'PATCH /databases/{id}',
    observed: (it) => ({ allocated_storage_gb: it.allocated_storage }),
  },
  Cache: { path: '/caches', update: 'PATCH /caches/{id}' },
  Queue: { path: '/queues', update: 'PATCH /queues/{id}' },
  Topic: { path: '/notify/topics' },
  Bucket: { path: '/storage/buckets', update: 'PATCH /storage/buckets/{bucket}' },
  Secret: { path: '/secrets', update: 'POST /secrets/{id}/versions' },
  LoadBalancer: {
    path: '/lb',
    observed: ({ endpoint }) =>
      typeof endpoint === 'string' ? { host_port: endpoint.split(':').at(-1) } : {},
  },
  Instance: { path: '/instances', update: 'POST /instances/{id}/resize' },
  ScalingGroup: {
    path: '/autoscaling/groups',
    update: 'PATCH /autoscaling/groups/{id}',
    observed: ({ template }) => template as Row,
  },
  CronJob: { path: '/cron/jobs', update: 'PUT /cron/jobs/{id}' },
  Pipeline: { path: '/pipelines', update: 'PUT /pipelines/{id}' },
} satisfies Record<string, Kind>;

/** A stack can refer to these kinds, but cannot define them. */
const OUTSIDE = { Subnet: '/subnets', SecurityGroup: '/security-groups', Function: '/functions' };

export type KindName = keyof typeof KINDS;
export type Referable = KindName | keyof typeof OUTSIDE;

const pathOf = (kind: Referable): string =>
  kind in KINDS ? KINDS[kind as KindName].path : OUTSIDE[kind as keyof typeof OUTSIDE];

/** The fields that name another resource, at any depth. */
export const REFERENCES: Record<string, Referable | undefined> = {
  vpc_id: 'Vpc',
  subnet_id: 'Subnet',
  security_group_ids: 'SecurityGroup',
  load_balancer_id: 'LoadBalancer',
  volume_id: 'Volume',
  dead_letter_queue_id: 'Queue',
  secret_id: 'Secret',
  git_token_secret_id: 'Secret',
  target_function_id: 'Function',
  group_id: 'ScalingGroup',
};

/** The operation that reads one resource of a kind. */
export const getterOf = (kind: Referable): Operation =>
  findOperation(`GET ${pathOf(kind)}/{id}`) ?? operationAt(`GET ${pathOf(kind)}/{bucket}`);
