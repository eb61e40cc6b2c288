import { randomUUID } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { Database } from '#platform';
import { Ledger } from '#reconcile';
import { Blobs } from '#resources/blobs';
import { History } from '#resources/history';
import { Quotas } from '#resources/identity';
import { Dependencies } from '#resources/model';
import { VpcsService } from '#resources/vpcs';
import { CodeValidator } from './code/code-validator.js';
import { entryPointOf } from './code/entry-point.js';
import type { Upload } from './code/upload.js';
import { assertFitsQuota } from './function-quota.js';
import { FunctionVariables } from './function-variables.js';
import { CreateFunctionDto } from './function.dto.js';
import { CloudFunction, CODE_BLOB_KIND, FUNCTION } from './function.entity.js';
import { MAX_FUNCTIONS } from './limits.js';

@Injectable()
export class FunctionCreator {
  constructor(
    private readonly db: Database,
    private readonly ledger: Ledger,
    private readonly blobs: Blobs,
    private readonly quotas: Quotas,
    private readonly vpcs: VpcsService,
    private readonly validator: CodeValidator,
    private readonly variables: FunctionVariables,
    private readonly dependencies: Dependencies,
    private readonly history: History,
  ) {}

  /**
   * Must be called outside a transaction. `onCreated` runs in the one that inserts the function.
   */
  async create<T>(
    { fields, zip }: Upload<CreateFunctionDto>,
    onCreated: (fn: CloudFunction) => Promise<T>,
  ) {
    const id = randomUUID();
    const { name, handler, cpus, memory_mb: memoryMb } = fields;
    const runtime = this.validator.runtimeNamed(fields.runtime);
    const files = await this.validator.checkZip(zip);
    const entryPoint = entryPointOf(files, handler, runtime.language);

    return this.blobs.write(CODE_BLOB_KIND, [zip], async (code) => {
      const functions = this.db.owned(CloudFunction, 'function');
      assertFitsQuota({ cpus, memoryMb }, await this.quotas.lock());
      await functions.assertBelowLimit(MAX_FUNCTIONS);
      const { vpc } = await this.vpcs.lockLocation(fields.vpc_id);
      const fn = await functions.insert({
        id,
        name,
        handler,
        entryPoint,
        code,
        files,
        cpus,
        memoryMb,
        version: 1,
        containerRevision: 1,
        runtime: runtime.name,
        timeoutSeconds: fields.timeout,
        variables: await this.variables.replace(id, fields.env_vars),
        maxConcurrency: fields.max_concurrent_invocations,
        maxQueueDepth: fields.max_queue_depth,
        idleSeconds: fields.idle_seconds,
        vpcId: vpc.id,
        status: 'ACTIVE',
      });
      await this.dependencies.add(id, 'network', vpc.id);
      await this.history.record('function.create', fn, { name, runtime: runtime.name });
      // This creates the function's ledger entry, which invocations later mark as due.
      await this.ledger.request(FUNCTION, fn);
      return onCreated(fn);
    });
  }
}
