import type { DtoClass } from '#platform';
import { CreateBuildDto } from '#resources/builds';
import { CreateCronJobDto, UpdateCronJobDto } from '#resources/cron';
import {
  CreateCacheDto,
  CreateDatabaseDto,
  UpdateCacheDto,
  UpdateDatabaseDto,
} from '#resources/datastores';
import { CreateDomainDto, UpdateDomainDto } from '#resources/domains';
import { LaunchDto, ResizeDto } from '#resources/instances';
import { CreateBalancerDto } from '#resources/load-balancers';
import { CreateBucketDto, UpdateBucketDto } from '#resources/objects';
import { CreatePipelineDto, UpdatePipelineDto } from '#resources/pipelines';
import { CreateQueueDto, UpdateQueueDto } from '#resources/queues';
import { CreateScalingGroupDto, UpdateScalingGroupDto } from '#resources/scaling-groups';
import { CreateSecretDto, NewVersionDto } from '#resources/secrets';
import { CreateTopicDto } from '#resources/topics';
import { CreateVolumeDto, VolumeChangesDto } from '#resources/volumes';
import { CreateVpcDto } from '#resources/vpcs';

export const AUTOSCALER = 'HorizontalPodAutoscaler';

export interface Kind {
  /** Its fields are those of the kind's documents. An autoscaler is a manifest, and has none. */
  Create?: DtoClass;
  /** Its fields are those that can change. */
  Update?: DtoClass;
  /** Those of the kind's own routes. */
  permissions: Record<'read' | 'create' | 'update' | 'delete', string>;
  /** It is removed from a stack only by name. */
  holdsData?: boolean;
  /** What refers to it waits until it is ready, and not only until it is accepted. */
  isAwaited?: boolean;
}

const permissionsOn = (noun: string, verbs: Partial<Kind['permissions']> = {}) => {
  const { read = 'read', create = 'create', update = 'update', delete: remove = 'delete' } = verbs;
  const on = (verb: string) => `${noun}:${verb}`;
  return { read: on(read), create: on(create), update: on(update), delete: on(remove) };
};

const STORED = { holdsData: true, isAwaited: true };

const TABLE = {
  Vpc: { Create: CreateVpcDto, permissions: permissionsOn('vpc') },
  Volume: {
    Create: CreateVolumeDto,
    Update: VolumeChangesDto,
    permissions: permissionsOn('volume'),
    ...STORED,
  },
  Database: {
    Create: CreateDatabaseDto,
    Update: UpdateDatabaseDto,
    permissions: permissionsOn('db'),
    ...STORED,
  },
  Cache: {
    Create: CreateCacheDto,
    Update: UpdateCacheDto,
    permissions: permissionsOn('cache'),
    ...STORED,
  },
  Queue: {
    Create: CreateQueueDto,
    Update: UpdateQueueDto,
    permissions: permissionsOn('queue', { update: 'create' }),
    ...STORED,
  },
  Topic: { Create: CreateTopicDto, permissions: permissionsOn('notify') },
  Bucket: {
    Create: CreateBucketDto,
    Update: UpdateBucketDto,
    permissions: permissionsOn('storage', { create: 'write', update: 'write' }),
    ...STORED,
  },
  Secret: {
    Create: CreateSecretDto,
    Update: NewVersionDto,
    permissions: permissionsOn('secret', { update: 'create' }),
    ...STORED,
  },
  Build: {
    Create: CreateBuildDto,
    permissions: permissionsOn('build', { read: 'run', create: 'run', delete: 'run' }),
    isAwaited: true,
  },
  LoadBalancer: { Create: CreateBalancerDto, permissions: permissionsOn('lb') },
  Domain: {
    Create: CreateDomainDto,
    Update: UpdateDomainDto,
    permissions: permissionsOn('domain'),
  },
  Instance: {
    Create: LaunchDto,
    Update: ResizeDto,
    permissions: permissionsOn('instance', {
      create: 'launch',
      update: 'resize',
      delete: 'terminate',
    }),
  },
  ScalingGroup: {
    Create: CreateScalingGroupDto,
    Update: UpdateScalingGroupDto,
    permissions: permissionsOn('asg'),
  },
  CronJob: {
    Create: CreateCronJobDto,
    Update: UpdateCronJobDto,
    permissions: permissionsOn('cron'),
  },
  Pipeline: {
    Create: CreatePipelineDto,
    Update: UpdatePipelineDto,
    permissions: permissionsOn('pipeline'),
  },
  [AUTOSCALER]: { permissions: permissionsOn('asg', { create: 'update', delete: 'update' }) },
};

export type KindName = keyof typeof TABLE;
export const KINDS: Record<KindName, Kind> = TABLE;
/** A kind refers only to itself and to those before it. */
export const KIND_NAMES = Object.keys(TABLE) as KindName[];
export const inOrderOfKinds = <T extends { kind: KindName }>(resources: T[]): T[] =>
  resources.toSorted((a, b) => KIND_NAMES.indexOf(a.kind) - KIND_NAMES.indexOf(b.kind));
/** A build is a part of the document that runs its image. */
export const KINDS_IN_FILES = KIND_NAMES.filter((kind) => kind !== 'Build');

/** A stack can refer to these kinds, but cannot define them. */
type OutsideKind = 'Subnet' | 'SecurityGroup' | 'Function';
export type Referable = KindName | OutsideKind;

/** The fields that name another resource, at any depth. */
export const REFERENCES = new Map<unknown, Referable>(
  Object.entries({
    vpc_id: 'Vpc',
    subnet_id: 'Subnet',
    security_group_ids: 'SecurityGroup',
    load_balancer_id: 'LoadBalancer',
    volume_id: 'Volume',
    dead_letter_queue_id: 'Queue',
    secret_id: 'Secret',
    git_token_secret_id: 'Secret',
    git_ssh_key_secret_id: 'Secret',
    target_function_id: 'Function',
    group_id: 'ScalingGroup',
    group: 'ScalingGroup',
    database: 'Database',
    cache: 'Cache',
    queue: 'Queue',
    bucket: 'Bucket',
  } as const),
);
