import { Injectable } from '@nestjs/common';
import {
  ApiError,
  currentActor,
  Database,
  PubSub,
  isDatabaseOutage,
  log,
  permits,
  quote,
  SECOND_MS,
  Shutdown,
} from '#platform';
import type { Page, PageQuery } from '#platform';
import { Admission } from './invocation-admission.js';
import { Endings } from './invocation-finisher.js';
import { CloudFunction } from '../function.entity.js';
import { endedTopic, Invocation } from './invocation.entity.js';
import { START_WITHIN_SECONDS } from '../limits.js';

/** Only for a ring that is lost. */
const POLL_MS = SECOND_MS;
/** For a worker to record the end, or for another to take over and do so. */
const RECORDING_SECONDS = 15;

@Injectable()
export class InvocationsService {
  constructor(
    private readonly db: Database,
    private readonly pubSub: PubSub,
    private readonly shutdown: Shutdown,
    private readonly admission: Admission,
    private readonly endings: Endings,
  ) {}

  private get functions() {
    return this.db.owned(CloudFunction, 'function');
  }

  /** `ended` is for after the commit. If the end is not recorded in time, it gives what is known. */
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
    const isShown = permits(currentActor().permissions, 'function:invoke');
    return (isShown ? await this.withResult(found.id) : null) ?? found;
  }

  private withResult(id: string): Promise<Invocation | null> {
    const query = this.db.unscoped(Invocation).createQueryBuilder('it');
    return query.addSelect('it.result').where({ id }).getOne();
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
        if (isOverdue) await this.endings.rejectOverdue(fn.id);
        const found = await this.withResult(accepted.id);
        if (!found) {
          throw new ApiError('CONFLICT', `The function ${quote(fn.name)} was deleted meanwhile.`);
        }
        known = found;
        if (known.endedAt) break;
      } catch (err) {
        // The invocation has committed. An error would say that it has not.
        if (!isDatabaseOutage(err)) throw err;
        log.debug({ err }, 'cannot see whether an invocation has ended');
      }
    }
    return known;
  }
}
