import { Inject, Injectable } from '@nestjs/common';
import { ApiError, Database, ERROR_STATUS, validateInput } from '#platform';
import { AutoscalersService, presentAutoscaler } from '#resources/autoscaling';
import { BuildsService, presentBuild } from '#resources/builds';
import { CronJobsService, presentJob } from '#resources/cron';
import {
  DatastoreCreator,
  DatastoresService,
  DatastoresStore,
  presentCache,
  presentDatabase,
  RestoresService,
} from '#resources/datastores';
import type { CreateDatabaseDto } from '#resources/datastores';
import { DomainsService, presentDomain } from '#resources/domains';
import { CloudFunction } from '#resources/functions';
import { InstanceLauncher, InstancesService, presentInstance } from '#resources/instances';
import type { ResizeDto } from '#resources/instances';
import { LoadBalancersService, presentBalancer } from '#resources/load-balancers';
import { BucketsService, presentBucket } from '#resources/objects';
import type { CreateBucketDto, UpdateBucketDto } from '#resources/objects';
import { PipelinesService, presentPipeline } from '#resources/pipelines';
import { changeOf, fifoOf, presentQueue, QueueDepthsStore, QueuesService } from '#resources/queues';
import type { CreateQueueDto } from '#resources/queues';
import { GroupCreator, GroupsService, presentGroup, TemplateDto } from '#resources/scaling-groups';
import { presentSecret, SecretsService } from '#resources/secrets';
import type { NewVersionDto } from '#resources/secrets';
import { SecurityGroup } from '#resources/security-groups';
import { presentTopic, TopicsService } from '#resources/topics';
import type { CreateTopicDto } from '#resources/topics';
import { presentVolume, VolumesService } from '#resources/volumes';
import type { CreateVolumeDto, ResizeVolumeDto } from '#resources/volumes';
import { presentVpc, Subnet, VpcsService } from '#resources/vpcs';
import type { Entry, Fields } from '../file/entry.js';
import { AUTOSCALER } from '../file/kinds.js';
import type { KindName, Referable } from '../file/kinds.js';

/** What a kind's routes do. Each request is of the class that `KINDS` names for it. */
interface ResourceClient {
  /** Gives the response's fields, also under the names that the request has for them. */
  get(ref: string): Promise<object>;
  create(request: never, entry: Entry): Promise<unknown>;
  update?(ref: string, request: never): Promise<unknown>;
  /** @param withContents a bucket need not be empty. */
  delete(ref: string, withContents: boolean): Promise<unknown>;
}

export function unlessMissing(error: unknown): undefined {
  if (error instanceof ApiError && ERROR_STATUS[error.type] === 404) return undefined;
  throw error;
}

/** Lets a stack do what the routes of each kind do. It checks no route's permission. */
@Injectable()
export class ResourceClients {
  @Inject() private readonly db!: Database;
  @Inject() private readonly vpcs!: VpcsService;
  @Inject() private readonly volumes!: VolumesService;
  @Inject() private readonly datastores!: DatastoresService;
  @Inject() private readonly datastoreRows!: DatastoresStore;
  @Inject() private readonly datastoreCreator!: DatastoreCreator;
  @Inject() private readonly restores!: RestoresService;
  @Inject() private readonly queues!: QueuesService;
  @Inject() private readonly depths!: QueueDepthsStore;
  @Inject() private readonly topics!: TopicsService;
  @Inject() private readonly buckets!: BucketsService;
  @Inject() private readonly secrets!: SecretsService;
  @Inject() private readonly builds!: BuildsService;
  @Inject() private readonly balancers!: LoadBalancersService;
  @Inject() private readonly domains!: DomainsService;
  @Inject() private readonly instances!: InstancesService;
  @Inject() private readonly launcher!: InstanceLauncher;
  @Inject() private readonly groups!: GroupsService;
  @Inject() private readonly groupCreator!: GroupCreator;
  @Inject() private readonly cronJobs!: CronJobsService;
  @Inject() private readonly pipelines!: PipelinesService;
  @Inject() private readonly autoscalers!: AutoscalersService;

  readonly of: Record<KindName, ResourceClient> = {
    Vpc: {
      get: async (ref) => presentVpc(await this.vpcs.get(ref)),
      create: (request) => this.vpcs.create(request),
      delete: (ref) => this.vpcs.delete(ref, false),
    },
    Volume: {
      get: async (ref) => presentVolume(await this.volumes.get(ref)),
      create: ({ name, size_gb: sizeGb, kms_key_id: key, placement: selector }: CreateVolumeDto) =>
        this.volumes.create({ name, sizeGb, kmsKeyId: key ?? null, selector }),
      update: (ref, { size_gb }: ResizeVolumeDto) => this.volumes.resize(ref, size_gb),
      delete: (ref) => this.volumes.delete(ref),
    },
    Database: {
      get: async (ref) => {
        const database = presentDatabase(await this.datastoreRows.get('database', ref));
        return { ...database, allocated_storage_gb: database.allocated_storage };
      },
      create: (request: CreateDatabaseDto, { fields: { clone_of: source } }) =>
        typeof source === 'string'
          ? this.restores.clone(source, request)
          : this.datastoreCreator.create('database', request.engine, request),
      update: (ref, request) => this.datastores.update('database', ref, request),
      delete: (ref) => this.datastores.delete('database', ref),
    },
    Cache: {
      get: async (ref) => presentCache(await this.datastoreRows.get('cache', ref)),
      create: (request) => this.datastoreCreator.create('cache', 'redis', request),
      update: (ref, request) => this.datastores.update('cache', ref, request),
      delete: (ref) => this.datastores.delete('cache', ref),
    },
    Queue: {
      get: async (ref) => {
        const queue = await this.queues.get(ref);
        return presentQueue(queue, await this.depths.of(queue));
      },
      create: (request: CreateQueueDto) =>
        this.queues.create(request.name, fifoOf(request), changeOf(request)),
      update: (ref, request) => this.queues.update(ref, () => changeOf(request)),
      delete: (ref) => this.queues.delete(ref),
    },
    Topic: {
      get: async (ref) => presentTopic(await this.topics.get(ref)),
      create: ({ name }: CreateTopicDto) => this.topics.create(name),
      delete: (ref) => this.topics.delete(ref),
    },
    Bucket: {
      get: async (ref) => presentBucket(await this.buckets.get(ref)),
      create: ({ name, is_public }: CreateBucketDto) => this.buckets.create(name, is_public),
      update: (ref, { is_public }: UpdateBucketDto) => this.buckets.setPublic(ref, is_public),
      delete: (ref, withContents) => this.buckets.delete(ref, withContents),
    },
    Secret: {
      get: async (ref) => presentSecret(await this.secrets.get(ref)),
      create: (request) => this.secrets.create(request),
      update: (ref, { value }: NewVersionDto) => this.secrets.addVersion(ref, value, undefined),
      delete: (ref) => this.secrets.delete(ref),
    },
    Build: {
      get: async (ref) => presentBuild(await this.builds.get(ref)),
      create: (request) => this.builds.create(request),
      delete: async (ref) => (await this.builds.get(ref)).finishedAt ?? this.builds.cancel(ref),
    },
    LoadBalancer: {
      get: async (ref) => {
        const lb = presentBalancer(await this.balancers.get(ref));
        return { ...lb, ...(lb.endpoint && { host_port: lb.endpoint.split(':').at(-1) }) };
      },
      create: (request) => this.balancers.create(request),
      delete: (ref) => this.balancers.delete(ref, undefined),
    },
    Domain: {
      get: async (ref) => {
        const domain = presentDomain(await this.domains.get(ref));
        return { ...domain, endpoint: domain.url };
      },
      create: (request) => this.domains.create(request),
      update: (ref, request) => this.domains.update(ref, request),
      delete: (ref) => this.domains.delete(ref),
    },
    Instance: {
      get: async (ref) => presentInstance(await this.instances.get(ref)),
      create: (request, { fields }) =>
        this.launcher.launch(request, { sharedDnsName: fields.dns_name as string | undefined }),
      update: (ref, to: ResizeDto) => this.instances.resize({ ref }, to.instance_type),
      delete: (ref) => this.instances.delete({ ref }),
    },
    ScalingGroup: {
      get: async (ref) => {
        const group = presentGroup(await this.groups.get(ref));
        return { ...group, ...group.template };
      },
      create: (request) => this.groupCreator.create(request),
      update: (ref, request) => this.groups.update(ref, request),
      delete: (ref) => this.groups.delete(ref),
    },
    CronJob: {
      get: async (ref) => presentJob(await this.cronJobs.get(ref)),
      create: (request) => this.cronJobs.create(request),
      update: (ref, request) => this.cronJobs.update(ref, request, undefined),
      delete: (ref) => this.cronJobs.delete(ref),
    },
    Pipeline: {
      get: async (ref) => presentPipeline(await this.pipelines.get(ref)),
      create: (request) => this.pipelines.create(request),
      update: (ref, request) => this.pipelines.update(ref, request, undefined),
      delete: (ref) => this.pipelines.delete(ref),
    },
    [AUTOSCALER]: {
      get: async (ref) => {
        const view = await this.autoscalers.get(ref);
        return { ...presentAutoscaler(view), id: view.group.id };
      },
      create: (manifest, { name }) =>
        this.autoscalers.put(name, JSON.stringify(manifest), undefined),
      delete: (ref) => this.autoscalers.delete(ref, undefined),
    },
  };

  async find({ kind, name }: { kind: KindName; name: string }): Promise<Fields | undefined> {
    return (await this.of[kind].get(name).catch(unlessMissing)) as Fields | undefined;
  }

  async idOf({ kind, name }: { kind: Referable; name: string }): Promise<unknown> {
    if (kind === 'Subnet') return (await this.db.owned(Subnet, kind).lookUp(name))?.id;
    if (kind === 'Function') return (await this.db.owned(CloudFunction, kind).lookUp(name))?.id;
    if (kind === 'SecurityGroup')
      return (await this.db.owned(SecurityGroup, kind).lookUp(name))?.id;
    return (await this.find({ kind, name }))?.id;
  }

  async rollOut(group: string, template: Fields): Promise<void> {
    await this.groups.rollOut(group, validateInput(TemplateDto, template), undefined);
  }
}
