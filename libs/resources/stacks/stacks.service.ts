import { Inject, Injectable } from '@nestjs/common';
import {
  ApiError,
  assertPermitted,
  beingDeleted,
  currentActor,
  Database,
  fromNow,
  invalidField,
  quote,
  SECOND_MS,
  SETTINGS,
} from '#platform';
import type { Page, PageQuery, Settings } from '#platform';
import { Ledger } from '#reconcile';
import type { Change } from '#reconcile';
import { History } from '#resources/history';
import { Quotas } from '#resources/identity';
import { readStack } from './file/read-stack.js';
import type { StackSettings } from './file/read-stack.js';
import { assertMayTake, Planner } from './plan/planner.js';
import type { Step } from './plan/step.js';
import type { StackRunsQuery, ApplyStackDto } from './runs/run.dto.js';
import type { StackRun } from './runs/run.entity.js';
import { currentAuthor, StackRuns } from './runs/runs.js';
import { Stack, STACK_EXPIRY } from './stack.entity.js';

const MAX_STACKS = 200;
const NEED_A_NAME = ['environment', 'isolated', 'domain', 'prune', 'ttl_seconds'] as const;

/** What only a worker can add to a request. */
export type WorkerSettings = Pick<StackSettings, 'checkout' | 'cacheScope' | 'preview'>;

export const stackNameOf = (name: string, environment?: string): string =>
  environment ? `${name}-${environment}` : name;

@Injectable()
export class StacksService {
  constructor(
    @Inject(SETTINGS) private readonly settings: Settings,
    private readonly db: Database,
    private readonly ledger: Ledger,
    private readonly quotas: Quotas,
    private readonly planner: Planner,
    private readonly runs: StackRuns,
    private readonly history: History,
  ) {}

  private get stacks() {
    return this.db.owned(Stack, 'stack');
  }

  list(query: PageQuery): Promise<Page<Stack>> {
    return this.stacks.page(query);
  }

  get(ref: string): Promise<Stack> {
    return this.stacks.get(ref);
  }

  find(ref: string): Promise<Stack | undefined> {
    return this.stacks.lookUp(ref);
  }

  async plan(request: ApplyStackDto): Promise<Step[]> {
    if (request.name) assertPermitted('stack:read');
    return (await this.prepare(request)).steps;
  }

  async start(request: ApplyStackDto, worker: WorkerSettings = {}): Promise<Change<StackRun>> {
    if (request.name) assertPermitted('stack:apply');
    await this.quotas.lock();
    const { entries, steps, name, existing } = await this.prepare(request, worker);
    steps.forEach(assertMayTake);
    const stack = name ? await this.save(name, request, existing) : undefined;
    const { action, commit, domain, wait_until_healthy: waits } = request;
    // A resource that has failed may be mended by a later step, so the run looks for itself.
    const pending = steps.map((it): Step =>
      it.status === 'FAILED' ? { ...it, status: 'PENDING', reason: undefined } : it,
    );
    return this.runs.start({ action, steps: pending, commit, domain, waits }, entries, stack);
  }

  /** Deletes all that the stack owns, with its data, and then the stack. */
  async delete(ref: string): Promise<Change<StackRun>> {
    await this.quotas.lock();
    const stack = await this.stacks.lock(ref);
    const everything = { prune: true, deleteData: stack.resources.map(({ name }) => name) };
    const steps = await this.planner.removals(stack.resources, [], everything);
    steps.forEach(assertMayTake);
    return this.runs.start({ action: 'delete', steps, waits: true }, [], stack);
  }

  async listRuns(query: StackRunsQuery): Promise<Page<StackRun>> {
    const where = query.stack_id ? { stackId: (await this.get(query.stack_id)).id } : {};
    return this.runs.rows.page(query, { where, newestFirst: true });
  }

  getRun(id: string): Promise<StackRun> {
    return this.runs.rows.get(id);
  }

  async readRun(id: string): Promise<StackRun> {
    const run = await this.getRun(id);
    if (run.userId !== currentActor().userId) assertPermitted('stack:read');
    return run;
  }

  findRun(id: string): Promise<StackRun | undefined> {
    return this.runs.rows.lookUp(id);
  }

  async cancelRun(ref: string): Promise<StackRun> {
    const { id, status } = await this.getRun(ref);
    if (status === 'SUCCEEDED' || status === 'FAILED') {
      throw new ApiError('CONFLICT', `The run has ended already: ${status}.`);
    }
    await this.runs.end(id, 'CANCELED', 'It was canceled. The changes that it had made remain.');
    const run = await this.getRun(id);
    await this.history.record('stack.cancel', run, { name: run.stackName ?? undefined });
    return run;
  }

  private async prepare(request: ApplyStackDto, worker: WorkerSettings = {}) {
    const { environment, prune, delete_data: deleteData } = request;
    const name = request.name && stackNameOf(request.name, environment);
    assertFitsName(request);
    const existing = name ? await this.findForRun(name, environment) : undefined;
    const variables = new Map(Object.entries(request.variables ?? {}));
    const usualDomain = `${name}.${this.settings.CLOUDYARD_APPS_DOMAIN ?? 'localhost'}`;
    const domain = request.domain ?? existing?.domain ?? variables.get('DOMAIN') ?? usualDomain;
    const isIsolated = Boolean(environment ?? request.isolated);

    const entries = readStack(request.resources, {
      ...worker,
      variables,
      commit: request.commit,
      contexts: new Map(Object.entries(request.contexts ?? {})),
      stack: name ? { name, environment, domain: domain.toLowerCase(), isIsolated } : undefined,
    });
    if (request.action === 'delete')
      return { entries: [], steps: await this.planner.deletionOf(entries) };
    const resources = existing?.resources ?? [];
    const steps = [
      ...(await this.planner.plan(entries, name ? { name, resources, isIsolated } : undefined)),
      ...(await this.planner.removals(resources, entries, { prune, deleteData })),
    ];
    return { entries, steps, name, existing };
  }

  private async findForRun(name: string, environment?: string): Promise<Stack | undefined> {
    const stack = await this.stacks.lookUp(name);
    if (stack?.status === 'DELETING') throw beingDeleted('stack', name);
    if (!stack || stack.environment === (environment ?? null)) return stack;
    const message = `The stack ${quote(name)} is another application's or environment's. Choose a different name.`;
    throw new ApiError('CONFLICT', message, { fields: { name: 'is taken' } });
  }

  private async save(name: string, request: ApplyStackDto, existing?: Stack): Promise<Stack> {
    const { environment, ttl_seconds: ttlSeconds } = request;
    if (!existing) await this.stacks.assertBelowLimit(MAX_STACKS);
    const stack = existing
      ? await this.stacks.lock(existing.id)
      : await this.stacks.insert({ name, environment, resources: [], status: 'APPLYING' });
    if (ttlSeconds === 0) await this.stacks.update(stack, { expiresAt: null, expiryAuthor: null });
    if (ttlSeconds) {
      assertPermitted('stack:delete');
      const expiresAt = fromNow(ttlSeconds * SECOND_MS);
      await this.stacks.update(stack, { expiresAt, expiryAuthor: currentAuthor() });
      await this.ledger.request(STACK_EXPIRY, stack);
    }
    return stack;
  }
}

function assertFitsName(request: ApplyStackDto): void {
  if (request.name && request.action === 'delete') {
    throw invalidField(
      'action',
      'must be apply for a named stack, which DELETE /stacks/{id} deletes',
    );
  }
  const needy = request.name ? undefined : NEED_A_NAME.find((field) => request[field]);
  if (needy) throw invalidField(needy, "needs the stack's name");
}
