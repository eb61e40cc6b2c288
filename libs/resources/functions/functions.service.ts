import { Injectable } from '@nestjs/common';
import { IsNull } from 'typeorm';
import {
  assertPermitted,
  assertVersion,
  beingDeleted,
  changedFields,
  Database,
  Handles,
  PubSub,
} from '#platform';
import type { ExpectedVersion, Page, PageQuery } from '#platform';
import { Ledger } from '#reconcile';
import type { Change } from '#reconcile';
import { Blobs } from '#resources/blobs';
import { History } from '#resources/history';
import { grantableOf, Quotas } from '#resources/identity';
import { DeletionGuard, deletionOf, nextGenerationOf } from '#resources/model';
import { CodeValidator } from './code/code-validator.js';
import type { Upload } from './code/upload.js';
import { FUNCTION_CONTAINER, FunctionContainer } from './containers/container.entity.js';
import { assertFitsQuota } from './function-quota.js';
import { FunctionVariables } from './function-variables.js';
import type { ReplaceCodeDto, UpdateFunctionDto } from './function.dto.js';
import { changedTopic, CloudFunction, CODE_BLOB_KIND, FUNCTION } from './function.entity.js';
import { Invocation } from './invocations/invocation.entity.js';

/**
 * A change to any of these needs new containers. Replacing them all also enforces a lower
 * concurrency.
 */
const containerSettingsOf = (fn: CloudFunction) =>
  JSON.stringify([
    fn.runtime,
    fn.code.key,
    fn.entryPoint.folder,
    fn.entryPoint.file,
    fn.memoryMb,
    fn.cpus,
    fn.maxConcurrency,
    fn.variables.map(({ key, value, secret_ref }) => [key, value, secret_ref]),
  ]);

/** The settings whose old and new values events show. Environment variables are never shown. */
const auditedSettingsOf = (fn: CloudFunction) => ({
  runtime: fn.runtime,
  handler: fn.handler,
  code_sha256: fn.code.sha256,
  timeout: fn.timeoutSeconds,
  memory_mb: fn.memoryMb,
  cpus: fn.cpus,
  max_concurrent_invocations: fn.maxConcurrency,
  max_queue_depth: fn.maxQueueDepth,
  idle_seconds: fn.idleSeconds,
  status: fn.status,
});

@Injectable()
export class FunctionsService {
  constructor(
    private readonly db: Database,
    private readonly ledger: Ledger,
    private readonly pubSub: PubSub,
    private readonly blobs: Blobs,
    private readonly quotas: Quotas,
    private readonly validator: CodeValidator,
    private readonly variables: FunctionVariables,
    private readonly guard: DeletionGuard,
    private readonly history: History,
  ) {}

  private get functions() {
    return this.db.owned(CloudFunction, 'function');
  }

  list(query: PageQuery): Promise<Page<CloudFunction>> {
    return this.functions.page(query);
  }

  @Handles(grantableOf('function'))
  get(ref: string): Promise<CloudFunction> {
    return this.functions.get(ref);
  }

  async update(ref: string, request: UpdateFunctionDto, expected: ExpectedVersion) {
    const quota = await this.quotas.lock();
    const fn = await this.lockForChange(ref, expected);
    const { cpus = fn.cpus, memory_mb: memoryMb = fn.memoryMb, env_vars: given } = request;
    if (cpus > fn.cpus || memoryMb > fn.memoryMb) assertFitsQuota({ cpus, memoryMb }, quota);
    const changesEntryPoint = request.handler ?? request.runtime;
    return this.applyChange(fn, 'function.update', {
      ...(changesEntryPoint && (await this.validator.resolveInStoredZip(fn, request))),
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

  /** Must be called outside a transaction. */
  async replaceCode(
    id: string,
    { fields, zip }: Upload<ReplaceCodeDto>,
    expected: ExpectedVersion,
  ) {
    const files = await this.validator.checkZip(zip);
    return this.blobs.write(CODE_BLOB_KIND, [zip], async (code) => {
      const fn = await this.lockForChange(id, expected);
      await this.blobs.release([fn.code]);
      return this.applyChange(fn, 'function.deploy', {
        ...this.validator.resolve(fn, fields, files),
        code,
        files,
      });
    });
  }

  async delete(ref: string): Promise<Change<CloudFunction>> {
    const fn = await this.functions.lock(ref);
    const { id: functionId, name } = fn;
    await this.guard.assertUnused('function', fn);
    await this.functions.update(fn, deletionOf(fn));
    const invocations = this.db.owned(Invocation, 'invocation');
    const dropped = await invocations.count({ functionId, endedAt: IsNull() });
    await this.history.record('function.delete', fn, { name, dropped });
    this.db.afterCommit(() => this.pubSub.publish(changedTopic(functionId)));

    // A new request also revives a container whose work has become a dead letter.
    const containers = await this.db.owned(FunctionContainer, 'container').find({ functionId });
    await this.ledger.requestAll(
      containers.map((resource) => ({ kind: FUNCTION_CONTAINER, resource })),
    );
    return this.ledger.change(FUNCTION, CloudFunction, fn);
  }

  private async lockForChange(ref: string, expected: ExpectedVersion): Promise<CloudFunction> {
    const fn = await this.functions.lock(ref);
    if (fn.deletedAt) throw beingDeleted('function', fn.name);
    assertVersion(fn, expected);
    return fn;
  }

  private async applyChange(
    fn: CloudFunction,
    action: `function.${string}`,
    fields: Partial<CloudFunction>,
  ) {
    const changed = { ...fn, ...fields };
    // Whoever decides what code runs can make that code reveal the function's secrets.
    const changesWhatRuns = fields.entryPoint !== undefined || fields.variables !== fn.variables;
    if (changesWhatRuns && changed.variables.some(({ secret_ref }) => secret_ref)) {
      assertPermitted('secret:read');
    }

    const needsNewContainers = containerSettingsOf(changed) !== containerSettingsOf(fn);
    const newRevision = {
      containerRevision: fn.containerRevision + 1,
      retryAt: null,
      statusReason: null,
    };
    const changes = changedFields(auditedSettingsOf(fn), auditedSettingsOf(changed));
    await this.functions.update(fn, {
      ...fields,
      ...(needsNewContainers && newRevision),
      ...nextGenerationOf(fn),
      version: fn.version + 1,
    });
    await this.history.record(action, fn, { name: fn.name, version: fn.version, changes });
    await this.ledger.request(FUNCTION, fn);
    this.db.afterCommit(() => this.pubSub.publish(changedTopic(fn.id)));
    return fn;
  }
}
