import { Injectable } from '@nestjs/common';
import {
  ApiError,
  currentActor,
  Database,
  isDatabaseOutage,
  log,
  permits,
  PubSub,
  quote,
  SECOND_MS,
  Shutdown,
} from '#platform';
import type { Page, PageQuery } from '#platform';
import { CloudFunction } from '../function.entity.js';
import { START_WITHIN_SECONDS } from '../limits.js';
import { InvocationAdmission } from './invocation-admission.js';
import { InvocationFinisher } from './invocation-finisher.js';
import { endedTopic, Invocation } from './invocation.entity.js';
import { InvocationsStore } from './invocations.store.js';

/** Polling only covers a lost pub/sub message. */
const POLL_MS = SECOND_MS;
/** The time for a worker to record the end, or for another worker to take over and do so. */
const RECORDING_SECONDS = 15;

@Injectable()
export class InvocationsService {
  constructor(
    private readonly db: Database,
    private readonly pubSub: PubSub,
    private readonly shutdown: Shutdown,
    private readonly store: InvocationsStore,
    private readonly admission: InvocationAdmission,
    private readonly finisher: InvocationFinisher,
  ) {}

  private get functions() {
    return this.db.owned(CloudFunction, 'function');
  }

  /**
   * Call `ended` after the commit. If the end is not recorded in time, it gives the last known
   * state.
   */
  async invoke(ref: string, payload: Buffer, isSync: boolean) {
    const fn = await this.functions.lock(ref);
    const { userId } = currentActor();
    const invocation = await this.admission.admit(fn, { payload, userId, isSync });
    if (invocation instanceof ApiError) throw invocation;
    return { invocation, ended: () => this.awaitEnd(fn, invocation) };
  }

  async list(ref: string, query: PageQuery): Promise<Page<Invocation>> {
    const { id: functionId } = await this.functions.get(ref);
    const options = { where: { functionId }, newestFirst: true };
    return this.db.owned(Invocation, 'invocation').page(query, options);
  }

  async get(ref: string, id: string): Promise<Invocation> {
    const { id: functionId } = await this.functions.get(ref);
    const found = await this.db.owned(Invocation, 'invocation').within({ functionId }).get(id);
    const maySeeResult = permits(currentActor().permissions, 'function:invoke');
    return (maySeeResult ? await this.store.reloadWithResult(found) : null) ?? found;
  }

  private async awaitEnd(fn: CloudFunction, accepted: Invocation): Promise<Invocation> {
    const overdueAtMs = performance.now() + START_WITHIN_SECONDS * SECOND_MS;
    const forMs = (START_WITHIN_SECONDS + fn.timeoutSeconds + RECORDING_SECONDS) * SECOND_MS;
    const watch = { everyMs: POLL_MS, forMs, signal: this.shutdown.requestDeadline };
    let known = accepted;
    for await (const _ of this.pubSub.watch(endedTopic(accepted.id), watch)) {
      try {
        // The leader does this too, but there may be no worker at all.
        const isOverdue = known.status === 'PENDING' && performance.now() > overdueAtMs;
        if (isOverdue) await this.finisher.rejectOverdue(fn.id);
        const found = await this.store.reloadWithResult(accepted);
        if (!found) {
          throw new ApiError('CONFLICT', `The function ${quote(fn.name)} was deleted meanwhile.`);
        }
        known = found;
        if (known.endedAt) break;
      } catch (err) {
        // The invocation has committed, and an error would tell the caller that it has not.
        if (!isDatabaseOutage(err)) throw err;
        log.debug({ err }, 'cannot see whether an invocation has ended');
      }
    }
    return known;
  }
}
