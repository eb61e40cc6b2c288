import { randomUUID } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { IsNull } from 'typeorm';
import {
  ApiError,
  assertPermitted,
  assertVersion,
  beingDeleted,
  Database,
  PubSub,
  quote,
} from '#platform';
import type { ExpectedVersion, Page, PageQuery } from '#platform';
import { Ledger } from '#reconcile';
import type { Change } from '#reconcile';
import { Blobs } from '#resources/blobs';
import { History } from '#resources/history';
import { HostsService } from '#resources/hosts';
import { Quotas } from '#resources/identity';
import { DeletionGuard, deletionOf, Dependencies, nextGenerationOf } from '#resources/model';
import { VpcsService } from '#resources/vpcs';
import { entryPointOf } from './code/entry-point.js';
import type { Upload } from './code/upload.js';
import { FUNCTION_CONTAINER, FunctionContainer } from './containers/container.entity.js';
import type { CreateFunctionDto, ReplaceCodeDto, UpdateFunctionDto } from './function.dto.js';
import { changedTopic, CloudFunction, FUNCTION } from './function.entity.js';
import { Invocation } from './invocations/invocation.entity.js';
import { MAX_FUNCTIONS } from './limits.js';
import { Programs } from './code/code-validator.js';
import { Variables } from './function-variables.js';

const BLOB_KIND = 'functions';

/** What a container is made by. A lower concurrency, too, is reached by replacing them all. */
const essenceOf = (fn: CloudFunction) =>
  JSON.stringify([
    ...[fn.runtime, fn.code.key, fn.entryPoint.folder, fn.entryPoint.file],
    ...[fn.memoryMb, fn.cpus, fn.maxConcurrency],
    fn.variables.map(({ key, value, secret_ref }) => [key, value, secret_ref]),
  ]);

@Injectable()
export class FunctionsService {
  constructor(
    private readonly db: Database,
    private readonly ledger: Ledger,
    private readonly pubSub: PubSub,
    private readonly blobs: Blobs,
    private readonly quotas: Quotas,
    private readonly hosts: HostsService,
    private readonly vpcs: VpcsService,
    private readonly programs: Programs,
    private readonly variables: Variables,
    private readonly dependencies: Dependencies,
    private readonly guard: DeletionGuard,
    private readonly history: History,
  ) {}

  private get functions() {
    return this.db.owned(CloudFunction, 'function');
  }

  /** What can be refused before the zip is read. */
  async assertMakeable({ name, runtime }: CreateFunctionDto): Promise<void> {
    this.programs.runtimeNamed(runtime);
    await this.hosts.usable();
    await this.functions.assertBelowLimit(MAX_FUNCTIONS);
    if (!(await this.functions.lookUp(name))) return;
    const message = `Another function is named ${quote(name)}. Choose a different name.`;
    throw new ApiError('CONFLICT', message, { fields: { name: 'is taken' } });
  }

  /** Call it outside a transaction. `made` is called in the one that makes it. */
  async create<T>(
    { fields, zip }: Upload<CreateFunctionDto>,
    made: (fn: CloudFunction) => Promise<T>,
  ) {
    const id = randomUUID();
    const { name, handler } = fields;
    const runtime = this.programs.runtimeNamed(fields.runtime);
    const files = await this.programs.checkZip(zip);
    const entryPoint = entryPointOf(files, handler, runtime.language);
    return this.blobs.write(BLOB_KIND, [zip], async (code) => {
      await this.assertFitsQuota({ cpus: fields.cpus, memoryMb: fields.memory_mb });
      await this.functions.assertBelowLimit(MAX_FUNCTIONS);
      const { vpc } = await this.vpcs.lockLocation(fields.vpc_id);
      const fn = await this.functions.insert({
        id,
        name,
        handler,
        entryPoint,
        code,
        files,
        version: 1,
        revision: 1,
        runtime: runtime.name,
        timeoutSeconds: fields.timeout,
        memoryMb: fields.memory_mb,
        cpus: fields.cpus,
        variables: await this.variables.replace(id, fields.env_vars),
        maxConcurrency: fields.max_concurrent_invocations,
        maxQueueDepth: fields.max_queue_depth,
        idleSeconds: fields.idle_seconds,
        vpcId: vpc.id,
        status: 'ACTIVE',
      });
      await this.dependencies.add(id, 'network', vpc.id);
      await this.history.record('function.create', fn, { name, runtime: runtime.name });
      // Gives it the entry in the ledger that invocations remind.
      await this.ledger.request(FUNCTION, fn);
      return made(fn);
    });
  }

  list(query: PageQuery): Promise<Page<CloudFunction>> {
    return this.functions.page(query);
  }

  get(ref: string): Promise<CloudFunction> {
    return this.functions.get(ref);
  }

  async update(ref: string, request: UpdateFunctionDto, seen: ExpectedVersion) {
    await this.quotas.lock();
    const fn = await this.lockToChange(ref, seen);
    const { cpus = fn.cpus, memory_mb: memoryMb = fn.memoryMb, env_vars: given } = request;
    if (cpus > fn.cpus || memoryMb > fn.memoryMb) await this.assertFitsQuota({ cpus, memoryMb });
    const isRepointed = request.handler ?? request.runtime;
    return this.change(fn, 'function.update', {
      ...(isRepointed && this.programs.entryOf(fn, request, await this.programs.filesOf(fn))),
      cpus,
      memoryMb,
      variables: given ? await this.variables.replace(fn.id, given) : fn.variables,
      timeoutSeconds: request.timeout ?? fn.timeoutSeconds,
      maxConcurrency: request.max_concurrent_invocations ?? fn.maxConcurrency,
      maxQueueDepth: request.max_queue_depth ?? fn.maxQueueDepth,
      idleSeconds: request.idle_seconds ?? fn.idleSeconds,
      status: request.status ?? fn.status,
    });
  }

  /** Call it outside a transaction. */
  async replaceCode(id: string, { fields, zip }: Upload<ReplaceCodeDto>, seen: ExpectedVersion) {
    const files = await this.programs.checkZip(zip);
    return this.blobs.write(BLOB_KIND, [zip], async (code) => {
      const fn = await this.lockToChange(id, seen);
      await this.blobs.release([fn.code]);
      return this.change(fn, 'function.deploy', {
        ...this.programs.entryOf(fn, fields, files),
        code,
        files,
      });
    });
  }

  async delete(ref: string): Promise<Change<CloudFunction>> {
    const fn = await this.functions.lock(ref);
    await this.guard.assertUnused('function', fn);
    await this.functions.update(fn, deletionOf(fn));
    const own = { functionId: fn.id };
    const dropped = await this.db.unscoped(Invocation).countBy({ ...own, endedAt: IsNull() });
    await this.history.record('function.delete', fn, { name: fn.name, dropped });
    this.db.afterCommit(() => this.pubSub.publish(changedTopic(fn.id)));
    // Revives any whose work is a dead letter.
    const containers = await this.db.unscoped(FunctionContainer).findBy(own);
    await this.ledger.requestAll(
      containers.map((resource) => ({ kind: FUNCTION_CONTAINER, resource })),
    );
    return this.ledger.change(FUNCTION, CloudFunction, fn);
  }

  private async lockToChange(ref: string, seen: ExpectedVersion): Promise<CloudFunction> {
    const fn = await this.functions.lock(ref);
    if (fn.deletedAt) throw beingDeleted('function', fn.name);
    assertVersion(fn, seen);
    return fn;
  }

  private async change(
    fn: CloudFunction,
    action: `function.${string}`,
    to: Partial<CloudFunction>,
  ) {
    const changed = { ...fn, ...to };
    const isRemade = essenceOf(changed) !== essenceOf(fn);
    // Whoever decides what runs can have it reveal its secrets.
    const isReprogrammed = to.entryPoint ?? to.variables !== fn.variables;
    if (isReprogrammed && changed.variables.some((it) => it.secret_ref)) {
      assertPermitted('secret:read');
    }
    await this.functions.update(fn, {
      ...to,
      ...(isRemade && { revision: fn.revision + 1, retryAt: null, statusReason: null }),
      ...nextGenerationOf(fn),
      version: fn.version + 1,
    });
    await this.history.record(action, fn, { name: fn.name, version: fn.version });
    await this.ledger.request(FUNCTION, fn);
    this.db.afterCommit(() => this.pubSub.publish(changedTopic(fn.id)));
    return fn;
  }

  /** A function takes quota only while it has containers, but one of them must be able to fit. */
  private async assertFitsQuota({ cpus, memoryMb }: Pick<CloudFunction, 'cpus' | 'memoryMb'>) {
    const { maxVcpus, maxMemoryMb } = await this.quotas.lock();
    if (cpus <= maxVcpus && memoryMb <= maxMemoryMb) return;
    throw new ApiError(
      'QUOTA_EXCEEDED',
      `This tenant's quota is ${maxVcpus} vCPUs and ${maxMemoryMb} MB of memory, and one ` +
        `container of this function needs ${cpus} and ${memoryMb}. Ask an operator to raise it.`,
      { quota: cpus > maxVcpus ? 'max_vcpus' : 'max_memory_mb' },
    );
  }
}
