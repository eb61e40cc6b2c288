import { Injectable } from '@nestjs/common';
import { isUUID } from 'class-validator';
import { IsNull } from 'typeorm';
import {
  ApiError,
  assertPermitted,
  BYTES_PER_MB,
  currentActor,
  Database,
  invalidField,
  notFound,
} from '#platform';
import type { Page } from '#platform';
import { Ledger } from '#reconcile';
import type { Change } from '#reconcile';
import { History } from '#resources/history';
import { Quotas } from '#resources/identity';
import { IMAGE_NAME } from '#resources/images';
import { sizeOf } from '#resources/instances';
import { Dependencies } from '#resources/model';
import { SecretsService } from '#resources/secrets';
import { VpcsService } from '#resources/vpcs';
import { checkBuildOptions } from './build-rules.js';
import { DEFAULT_INSTANCE_TYPE, DEFAULT_TIMEOUT_SECONDS } from './build.dto.js';
import type { BuildSecretDto, BuildsQuery, CreateBuildDto } from './build.dto.js';
import { Build, BUILD, passwordKeyOf } from './build.entity.js';
import { BuildContexts } from './contexts/build-contexts.js';
import { BUILD_CACHE } from './caches/build-cache.entity.js';
import { BuildsStore } from './builds.store.js';

const MAX_UNFINISHED_BUILDS = 100;
/** The purpose under which an unfinished build depends on its VPC. */
export const RUNS_IN = 'vpc';

/** Each change needs a transaction and an actor, which may be a worker's. */
@Injectable()
export class BuildsService {
  constructor(
    private readonly db: Database,
    private readonly ledger: Ledger,
    private readonly store: BuildsStore,
    private readonly quotas: Quotas,
    private readonly contexts: BuildContexts,
    private readonly vpcs: VpcsService,
    private readonly secrets: SecretsService,
    private readonly dependencies: Dependencies,
    private readonly history: History,
  ) {}

  private get builds() {
    return this.db.owned(Build, 'build');
  }

  async create(request: CreateBuildDto): Promise<Change<Build>> {
    const { name, context, commit } = request;
    // A worker's request has passed no validation.
    if (!IMAGE_NAME.test.test(name)) throw invalidField('name', `must be ${IMAGE_NAME.means}`);
    const paths = checkBuildOptions(request);
    const instanceType = request.instance_type ?? DEFAULT_INSTANCE_TYPE;
    const { cpus, memoryBytes } = sizeOf(instanceType);
    const memoryMb = memoryBytes / BYTES_PER_MB;
    await this.assertRoomFor(cpus, memoryMb);
    await this.contexts.assertExists(context);
    const { vpc } = await this.vpcs.lockLocation(request.vpc_id);

    const { registries = [] } = request;
    const secrets = await this.resolveSecrets(request.secrets ?? []);
    const passwords = await this.resolveSecrets(
      registries.map((it) => ({ id: passwordKeyOf(it), secret_id: it.secret_id })),
    );
    const spec = {
      ...paths,
      context,
      target: request.target,
      args: request.args ?? {},
      secrets: secrets.map(({ id, secret }) => ({ id, secret_id: secret.id })),
      registries: registries.map(({ host, username }) => ({ host, username })),
      noCache: request.no_cache ?? false,
      noStoredImages: request.no_stored_images,
      instanceType,
      timeoutSeconds: request.timeout_seconds ?? DEFAULT_TIMEOUT_SECONDS,
    };
    const build = await this.builds.insert({
      name,
      spec,
      commit,
      cpus,
      memoryMb,
      vpcId: vpc.id,
      cacheScope: request.cache_scope ?? '',
      status: 'QUEUED',
    });
    await this.dependencies.add(build.id, RUNS_IN, vpc.id);
    // The build keeps one version of each secret, so any worker can mask what it was given.
    const holder = { resourceId: build.id, holderId: build.id };
    for (const { id: variable, secret } of [...secrets, ...passwords]) {
      await this.secrets.addUse(secret.id, { ...holder, variable, version: secret.version });
    }
    await this.history.record('build.create', build, { name, context, commit });
    return this.ledger.change(BUILD, Build, build);
  }

  /** A name stands for the newest build of that image. */
  async get(ref: string): Promise<Build> {
    const [build] = isUUID(ref.trim(), 'loose')
      ? [await this.builds.lookUp(ref)]
      : (await this.list({ name: ref.trim().toLowerCase() || '.', limit: 1 })).items;
    if (!build) throw notFound('build', ref);
    return build;
  }

  list(query: BuildsQuery): Promise<Page<Build>> {
    const where = query.name ? { name: query.name } : {};
    return this.builds.page(query, { where, newestFirst: true });
  }

  /** Throws a 409 for a build that has succeeded or failed. One that is about to do so still does. */
  async cancel(ref: string): Promise<Change<Build>> {
    const build = await this.builds.lock((await this.get(ref)).id);
    if (build.status === 'CANCELED') return this.ledger.changeThrough([], Build, build);
    if (build.finishedAt) {
      throw new ApiError('CONFLICT', `The build has ended already: ${build.status}.`);
    }
    const end = build.end ?? { status: 'CANCELED', reason: 'It was canceled.' };
    await this.builds.update(build, { end, statusReason: 'It is being stopped.' });
    await this.history.record('build.cancel', build, { name: build.name });
    return this.ledger.change(BUILD, Build, build);
  }

  async cancelIfUnfinished(id: string): Promise<void> {
    if (!(await this.builds.lock(id)).finishedAt) await this.cancel(id);
  }

  /** Removes the tenant's layer caches of one scope. One that a build is using expires as usual. */
  async dropCaches(scope: string): Promise<void> {
    for (const id of await this.store.retireCaches(currentActor().tenantId, scope)) {
      await this.ledger.request(BUILD_CACHE, { id });
    }
  }

  /** A build waits for its share of the quota, unless the whole quota is too small for it. */
  private async assertRoomFor(cpus: number, memoryMb: number): Promise<void> {
    const { maxVcpus, maxMemoryMb } = await this.quotas.lock();
    if (cpus > maxVcpus || memoryMb > maxMemoryMb) {
      const message = `The build needs ${cpus} vCPUs and ${memoryMb} MB, and the whole quota is ${maxVcpus} and ${maxMemoryMb}. Give it a smaller instance_type.`;
      throw new ApiError('QUOTA_EXCEEDED', message);
    }
    if ((await this.builds.count({ finishedAt: IsNull() })) >= MAX_UNFINISHED_BUILDS) {
      const message = `This tenant has ${MAX_UNFINISHED_BUILDS} unfinished builds. Wait, or cancel one.`;
      throw new ApiError('RESOURCE_LIMIT_EXCEEDED', message, { limit: MAX_UNFINISHED_BUILDS });
    }
  }

  private async resolveSecrets(secrets: BuildSecretDto[]) {
    if (secrets.length > 0) assertPermitted('secret:read');
    const resolved = [];
    for (const { id, secret_id: ref } of secrets) {
      resolved.push({ id, secret: await this.secrets.get(ref) });
    }
    return resolved;
  }
}
