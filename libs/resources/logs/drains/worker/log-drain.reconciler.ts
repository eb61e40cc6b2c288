import { Injectable } from '@nestjs/common';
import {
  Database,
  databaseNow,
  DataKeys,
  Handles,
  MINUTE_MS,
  Outbound,
  permits,
  SECOND_MS,
} from '#platform';
import { done, gone } from '#reconcile';
import type { Outcome, Run } from '#reconcile';
import { ActorsStore } from '#resources/identity';
import {
  healthProblemsOf,
  observe,
  PROBLEMS,
  ResourceReconciler,
  subjectOf,
  whereTroubled,
} from '#resources/model';
import type { Problem } from '#resources/model';
import { lineTimeOf } from '../../line-format.js';
import { LogEntries } from '../../log-entries.js';
import { LOG_PERMISSIONS } from '../../log-types.js';
import type { LogEntryDto } from '../../log.dto.js';
import { DrainPositionsStore } from '../drain-positions.store.js';
import { LOG_DRAIN, LogDrain, TARGET_PLACE } from '../log-drain.entity.js';
import type { DrainTarget } from '../log-drain.entity.js';
import { exportRequestOf, resultOf } from './otlp.js';
import type { ExportResult } from './otlp.js';
import { UnsentLines } from './unsent-lines.js';
import type { Batch } from './unsent-lines.js';
import { healthOf } from '../log-drain.dto.js';

const POLL_MS = 2 * SECOND_MS;
const RETRY_MS = 5 * SECOND_MS;
const MAX_RETRY_MS = 10 * MINUTE_MS;
/** A run gives up its slot after this long, so that a backlog holds up no other delivery. */
const MAX_RUN_MS = 5 * SECOND_MS;
const REQUEST_TIMEOUT_MS = 15 * SECOND_MS;
const MAX_RESPONSE_BYTES = 4096;

const OWNER_HAS_LEFT =
  'It is paused, since the user who last saved it may no longer read these logs. Check where it leads, and update it to make it yours.';

const checkLineOf = ({ id, name }: LogDrain): LogEntryDto => ({
  id: `${id}:${Date.now()}`,
  resource_id: id,
  resource_type: 'log drain',
  resource_name: name,
  stream: 'cloudyard',
  message: '[Cloudyard checks that this endpoint accepts logs.]',
  timestamp: lineTimeOf(databaseNow()),
});

/** Sends a drain's lines in order. A crash between a request and its record repeats that request. */
@Injectable()
export class LogDrainReconciler extends ResourceReconciler<LogDrain> {
  readonly kind = LOG_DRAIN;
  protected readonly entity = LogDrain;

  constructor(
    private readonly db: Database,
    private readonly dataKeys: DataKeys,
    private readonly outbound: Outbound,
    private readonly actors: ActorsStore,
    private readonly unsent: UnsentLines,
    private readonly entries: LogEntries,
    private readonly positions: DrainPositionsStore,
  ) {
    super();
  }

  @Handles(PROBLEMS)
  async findProblems(watchedIds: string[]): Promise<Problem[]> {
    const troubled = whereTroubled('status_reason IS NOT NULL');
    return (await this.db.prepared.find(LogDrain, troubled, [watchedIds])).flatMap((drain) =>
      healthProblemsOf(subjectOf('log drain', drain), observe(drain, healthOf(drain))),
    );
  }

  protected async converge(drain: LogDrain, run: Run): Promise<Outcome> {
    if (!(await this.mayOwnerRead(drain)))
      return this.retryLater(drain, { reason: OWNER_HAS_LEFT }, run);
    if (!drain.lastSentAt || drain.settledGeneration < drain.generation)
      return this.check(drain, run);

    const endsAtMs = performance.now() + MAX_RUN_MS;
    let wasFull = false;
    let hasSent = false;
    for await (const batch of this.unsent.batchesOf(drain)) {
      const result = await this.send(drain, await this.entries.present(batch.lines));
      if (result.isRetried) return this.retryLater(drain, result, run);
      await run.write(() => this.record(drain, batch, result));
      wasFull ||= batch.isFull;
      hasSent = true;
      if (performance.now() > endsAtMs) break;
    }
    // Otherwise a quiet tenant's drain would show its last refusal until someone writes a line.
    if (!hasSent && drain.statusReason) return this.check(drain, run);
    return done(wasFull ? 0 : POLL_MS);
  }

  protected tearDown(): Promise<Outcome> {
    return Promise.resolve(gone());
  }

  /** Whoever last said where a drain leads can read what it sends, so they must still be allowed to. */
  private async mayOwnerRead({ userId, tenantId, types }: LogDrain): Promise<boolean> {
    const held = await this.actors.permissionsOfUser(userId, tenantId);
    const needed = ['log:read', ...types.map((type) => LOG_PERMISSIONS[type])];
    return !held || needed.every((permission) => permits(held, permission));
  }

  /** Sends one line of the drain's own. */
  private async check(drain: LogDrain, run: Run): Promise<Outcome> {
    const result = await this.send(drain, [checkLineOf(drain)]);
    if (result.reason) return this.retryLater(drain, result, run);
    await run.write(() => this.update(drain, { statusReason: null, lastSentAt: databaseNow() }));
    return done(0);
  }

  /** The ledger's own backoff grows to minutes, and an endpoint is mostly back in seconds. */
  private async retryLater(
    drain: LogDrain,
    { reason: statusReason, retryAfterMs = 0 }: Pick<ExportResult, 'reason' | 'retryAfterMs'>,
    run: Run,
  ): Promise<Outcome> {
    if (drain.statusReason !== statusReason)
      await run.write(() => this.update(drain, { statusReason }));
    return done(Math.min(Math.max(retryAfterMs, RETRY_MS), MAX_RETRY_MS));
  }

  private async send(drain: LogDrain, entries: LogEntryDto[]): Promise<ExportResult> {
    if (entries.length === 0) return { isRetried: false, refusedLines: 0, reason: null };
    const key = await this.dataKeys.of(drain);
    const { url, headers } = key.open(drain.sealedTarget, TARGET_PLACE) as DrainTarget;
    const reply = await this.outbound.send({
      url,
      method: 'POST',
      body: exportRequestOf(drain.tenantId, entries),
      credentials: headers,
      timeoutMs: REQUEST_TIMEOUT_MS,
      maxResponseBytes: MAX_RESPONSE_BYTES,
      followsRedirects: false,
    });
    return resultOf(reply, entries.length);
  }

  private async record(drain: LogDrain, batch: Batch, { refusedLines, reason }: ExportResult) {
    const acceptedLines = batch.lines.length - refusedLines;
    await this.update(drain, {
      sentLines: drain.sentLines + acceptedLines,
      droppedLines: drain.droppedLines + refusedLines + batch.missingLines,
      lastSentAt: acceptedLines > 0 ? databaseNow() : drain.lastSentAt,
      statusReason: reason,
    });
    await this.positions.advance(drain, batch.nextLines);
  }

  private async update(drain: LogDrain, fields: Partial<LogDrain>): Promise<void> {
    await this.db.unscoped(LogDrain).update(drain.id, fields);
    this.db.afterCommit(() => Object.assign(drain, fields));
  }
}
