import { randomUUID } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { IsNull } from 'typeorm';
import { ApiError, currentActor, currentContext, Database, DataKeys, withContext } from '#platform';
import { Ledger, sanitizeReason } from '#reconcile';
import type { Change } from '#reconcile';
import { History } from '#resources/history';
import type { Entry } from '../file/entry.js';
import { ResourceClients } from '../plan/resource-clients.js';
import { Stack } from '../stack.entity.js';
import type { Author } from '../stack.entity.js';
import { ENTRIES_PLACE, STACK_RUN, StackRun } from './run.entity.js';

const MAX_UNFINISHED_RUNS = 50;

export function currentAuthor(): Author {
  const { userId, permissions, isOperator } = currentActor();
  return { userId, permissions, isOperator, cause: currentContext().systemCause };
}

/** Lets a worker do what `author` could, and no more. */
export const asAuthor = <T>({ cause, ...author }: Author, tenantId: string, work: () => T): T =>
  withContext(
    {
      ...currentContext(),
      actor: { ...author, tenantId },
      client: { address: '', userAgent: cause ?? 'stack' },
      systemCause: cause,
    },
    work,
  );

/** Starts and ends runs. Lock a run's stack before the run. */
@Injectable()
export class StackRuns {
  constructor(
    private readonly db: Database,
    private readonly ledger: Ledger,
    private readonly dataKeys: DataKeys,
    private readonly clients: ResourceClients,
    private readonly history: History,
  ) {}

  get rows() {
    return this.db.owned(StackRun, 'stack run');
  }

  private get stacks() {
    return this.db.owned(Stack, 'stack');
  }

  /** Call this under the tenant's lock. It cancels the stack's earlier run. */
  async start(
    fields: Pick<StackRun, 'action' | 'steps' | 'waits'> & { commit?: string; domain?: string },
    entries: Entry[],
    stack?: Stack,
  ): Promise<Change<StackRun>> {
    const earlier = stack?.lastRunId && (await this.rows.lookUp(stack.lastRunId));
    if (earlier) await this.end(earlier.id, 'CANCELED', 'A later run has taken its place.');
    if ((await this.rows.count({ finishedAt: IsNull() })) >= MAX_UNFINISHED_RUNS) {
      const message = `This tenant has ${MAX_UNFINISHED_RUNS} unfinished stack runs. Wait, or cancel one.`;
      throw new ApiError('RESOURCE_LIMIT_EXCEEDED', message, { limit: MAX_UNFINISHED_RUNS });
    }

    const id = randomUUID();
    const key = await this.dataKeys.create({ id, tenantId: currentActor().tenantId });
    const run = await this.rows.insert({
      ...fields,
      id,
      stackId: stack?.id,
      stackName: stack?.name,
      author: currentAuthor(),
      sealedEntries: key.seal(entries, ENTRIES_PLACE),
      status: 'RUNNING',
    });
    const status = run.action === 'delete' ? 'DELETING' : 'APPLYING';
    if (stack) await this.stacks.update(stack, { status, statusReason: null, lastRunId: id });
    const details = { name: stack?.name, run_id: id, commit: fields.commit };
    const isChange = stack !== undefined || run.steps.some(({ action }) => action !== 'none');
    if (isChange) await this.history.record(`stack.${run.action}`, stack ?? run, details);
    return this.ledger.change(STACK_RUN, StackRun, run);
  }

  async entriesOf(run: StackRun): Promise<Entry[]> {
    if (!run.sealedEntries) return [];
    return (await this.dataKeys.of(run)).open(run.sealedEntries, ENTRIES_PLACE) as Entry[];
  }

  /** Locks the run and its stack. Undefined if the run has ended. */
  async lockUnfinished(id: string): Promise<{ run: StackRun; stack?: Stack } | undefined> {
    const { stackId, finishedAt } = await this.rows.get(id);
    if (finishedAt) return undefined;
    const stack = stackId ? await this.stacks.lock(stackId) : undefined;
    const run = await this.rows.lock(id);
    return run.finishedAt ? undefined : { run, stack };
  }

  /** Does nothing to a run that has ended. What it has changed stays, but its builds are canceled. */
  async end(id: string, status: StackRun['status'], statusReason: string | null): Promise<void> {
    const { run, stack } = (await this.lockUnfinished(id)) ?? {};
    if (!run) return;
    for (const { kind, status: state, resourceId } of run.steps) {
      const isBuilding = kind === 'Build' && state === 'ACCEPTED' && resourceId;
      if (isBuilding) await this.clients.of.Build.delete(resourceId, false);
    }
    await this.rows.update(run, {
      status,
      statusReason,
      finishedAt: new Date(),
      sealedEntries: null,
    });
    if (!stack) return;

    const hasSucceeded = status === 'SUCCEEDED';
    const isDeleted = hasSucceeded && run.action === 'delete';
    if (isDeleted) {
      await this.stacks.delete(stack);
      await this.ledger.recordDeleted(stack.id);
    } else {
      const isServed = stack.resources.some(
        ({ kind, name }) => kind === 'Domain' && name === run.domain?.toLowerCase(),
      );
      await this.stacks.update(stack, {
        status: hasSucceeded ? 'APPLIED' : 'FAILED',
        statusReason: statusReason && sanitizeReason(statusReason),
        domain: (hasSucceeded || isServed ? run.domain : null) ?? stack.domain,
      });
    }
    const outcome = isDeleted ? 'deleted' : hasSucceeded ? 'applied' : status.toLowerCase();
    const details = { name: stack.name, run_id: id, reason: statusReason ?? undefined };
    await this.history.event(`stack.${outcome}`, stack, details);
  }
}
