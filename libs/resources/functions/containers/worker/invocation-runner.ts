import { isUtf8 } from 'node:buffer';
import { Injectable } from '@nestjs/common';
import { launchOf } from '#drivers';
import type { FunctionCall, FunctionReply, FunctionSession } from '#drivers';
import { currentContext, Database, SECOND_MS, untilAnyAborts } from '#platform';
import type { Run } from '#reconcile';
import { FunctionContainer } from '../container.entity.js';
import { Endings, failure } from '../../invocations/invocation-finisher.js';
import type { Ending } from '../../invocations/invocation-finisher.js';
import { MAX_OUTPUT_BYTES, MAX_RESULT_BYTES } from '../../limits.js';
import { Assignments } from './assignments.store.js';
import type { Assignment } from './assignments.store.js';
import type { Environment } from './container-environment.js';
import { Standby } from './container-waiters.js';
import type { Post } from './container-waiters.js';
import { endingOf, limitReason } from '../../invocations/worker/invocation-outcome.js';

/** Only for a ring that is lost. */
const POLL_MS = SECOND_MS;
/** The supervisor enforces the timeout. If it has not said so this much later, the worker does. */
const GRACE_MS = 5 * SECOND_MS;
/** Linux takes 128 KiB in one variable. */
const MAX_PAYLOAD_IN_ENV_BYTES = 100 * 1024;

export interface Shift {
  run: Run;
  container: FunctionContainer;
  session: FunctionSession;
  environment: Environment;
}

/** `spent`: the container is to be removed. `detached`: the stream or the lease has ended. */
type ShiftEnd = 'spent' | 'detached';

/** Feeds a container one invocation after another, for as long as it is wanted. */
@Injectable()
export class Shifts {
  constructor(
    private readonly db: Database,
    private readonly assignments: Assignments,
    private readonly endings: Endings,
    private readonly standby: Standby,
  ) {}

  work(shift: Shift): Promise<ShiftEnd> {
    return untilAnyAborts([shift.session.signal, currentContext().signal], (signal) =>
      this.standby.during(shift.container, (post) => this.serve(shift, post, signal)),
    );
  }

  private async serve(shift: Shift, post: Post, signal: AbortSignal): Promise<ShiftEnd> {
    const { run, container } = shift;
    let assignment = await this.assignments.current(container);
    let usedAtMs = performance.now();
    while (!signal.aborted) {
      const outlook = await this.assignments.outlookOf(container);
      if (outlook.isDeleted || (outlook.isOutdated && !assignment)) return 'spent';
      if (outlook.hasWork) {
        assignment ??= await run.write(() => this.assignments.claim(container));
      }
      if (assignment) {
        post.isBusy = true;
        // Rings that came while this one still looked idle were meant for another.
        this.standby.wakeOne(container.functionId);
        const end = await this.see(shift, assignment, outlook.name, post, signal);
        if (end) return end;
        [assignment, usedAtMs] = [undefined, performance.now()];
        post.isBusy = post.isCrowded = false;
        continue;
      }
      const leftMs = usedAtMs + outlook.idleSeconds * SECOND_MS - performance.now();
      if (leftMs <= 0 || post.isCrowded) return 'spent';
      await post.rest(Math.min(leftMs, POLL_MS), signal);
    }
    return 'detached';
  }

  /** Sees an invocation through, be it new or begun under another worker. */
  private async see(
    { run, container, session, environment }: Shift,
    assignment: Assignment,
    name: string,
    post: Post,
    signal: AbortSignal,
  ): Promise<ShiftEnd | undefined> {
    const call = callOf(container, assignment, name, await environment.read());
    const { timeoutSeconds } = assignment;
    const terms = {
      timeoutSeconds,
      memoryMb: container.memoryMb,
      secrets: [...environment.secrets],
    };
    const record = (ending: Ending, isSpent: boolean) =>
      run.write(async () => {
        await this.endings.finish(container.id, ending);
        if (!isSpent) return;
        await this.db.unscoped(FunctionContainer).update(container.id, { phase: 'retiring' });
      });

    const reply = await this.awaitReply(container, post, call.timeoutMs, (until) =>
      untilAnyAborts([until, signal], (any) => session.call(call, any)),
    );
    if (reply === undefined) return 'detached';
    if (reply === 'deleted') return 'spent';
    if (reply === 'late') {
      await record(failure(limitReason('timeout', terms), call.timeoutMs + GRACE_MS), true);
      return 'spent';
    }
    terms.secrets.push(...environment.secretsIn(reply.env));
    // What ran into a limit may have left processes or files behind.
    await record(await endingOf(reply, terms), reply.stopped !== null);
    return reply.stopped ? 'spent' : undefined;
  }

  private async awaitReply(
    container: FunctionContainer,
    post: Post,
    timeoutMs: number,
    ask: (until: AbortSignal) => Promise<FunctionReply | undefined>,
  ): Promise<FunctionReply | 'late' | 'deleted' | undefined> {
    const lateAtMs = performance.now() + timeoutMs + GRACE_MS;
    const over = new AbortController();
    const isOver = () => over.signal.aborted;
    const reply = ask(over.signal).finally(() => over.abort());
    try {
      for (;;) {
        await post.rest(POLL_MS, over.signal);
        if (isOver()) return await reply;
        if (performance.now() > lateAtMs) return 'late';
        if ((await this.assignments.outlookOf(container)).isDeleted) return 'deleted';
      }
    } finally {
      over.abort();
    }
  }
}

function callOf(
  { functionId, blueprint: { runtime, entryPoint } }: FunctionContainer,
  { id, seq, payload, timeoutSeconds, source, sourceId, details }: Assignment,
  name: string,
  env: Record<string, string>,
): FunctionCall {
  return {
    seq,
    payload,
    maxOutputBytes: MAX_OUTPUT_BYTES,
    maxResultBytes: MAX_RESULT_BYTES,
    timeoutMs: timeoutSeconds * SECOND_MS,
    isText: payload.length <= MAX_PAYLOAD_IN_ENV_BYTES && isUtf8(payload) && !payload.includes(0),
    context: {
      invocation_id: id,
      function_id: functionId,
      function_name: name,
      source: { type: source, id: sourceId ?? undefined, ...details },
    },
    launch: { ...launchOf(runtime.language, entryPoint.folder, entryPoint.file), env },
  };
}
