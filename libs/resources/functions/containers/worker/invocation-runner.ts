import { isUtf8 } from 'node:buffer';
import { Injectable } from '@nestjs/common';
import { launchOf } from '#drivers';
import type { FunctionCall, FunctionReply, FunctionSession } from '#drivers';
import { currentContext, Database, SECOND_MS, untilAnyAborts } from '#platform';
import type { Run } from '#reconcile';
import { KnownHosts } from '#resources/hosts';
import { failure, InvocationFinisher } from '../../invocations/invocation-finisher.js';
import type { InvocationOutcome } from '../../invocations/invocations.store.js';
import { limitReason, outcomeOf } from '../../invocations/worker/invocation-outcome.js';
import { MAX_OUTPUT_BYTES, MAX_RESULT_BYTES } from '../../limits.js';
import { FunctionContainer } from '../container.entity.js';
import { AssignmentsStore } from './assignments.store.js';
import type { Assignment } from './assignments.store.js';
import type { ContainerEnvironment } from './container-environment.js';
import { ContainerWaiter, ContainerWaiters } from './container-waiters.js';

/** Polling only covers a lost pub/sub message. */
const POLL_MS = SECOND_MS;
/**
 * The supervisor enforces the timeout. If it has not reported that this much later, the worker
 * does.
 */
const GRACE_MS = 5 * SECOND_MS;
/** Linux allows 128 KiB in one environment variable. */
const MAX_PAYLOAD_IN_ENV_BYTES = 100 * 1024;

/** A running container, and this worker's session with it. */
export interface AttachedContainer {
  run: Run;
  container: FunctionContainer;
  session: FunctionSession;
  environment: ContainerEnvironment;
}

/** `remove`: the container is to be removed. `detached`: the stream or the lease has ended. */
type ServingEnd = 'remove' | 'detached';

/** Sends a container one invocation after another, for as long as the container is needed. */
@Injectable()
export class InvocationRunner {
  constructor(
    private readonly db: Database,
    private readonly hosts: KnownHosts,
    private readonly assignments: AssignmentsStore,
    private readonly finisher: InvocationFinisher,
    private readonly waiters: ContainerWaiters,
  ) {}

  serve(attached: AttachedContainer): Promise<ServingEnd> {
    return untilAnyAborts([attached.session.signal, currentContext().signal], (signal) =>
      this.waiters.withWaiter(attached.container, (waiter) => this.loop(attached, waiter, signal)),
    );
  }

  private async loop(
    attached: AttachedContainer,
    waiter: ContainerWaiter,
    signal: AbortSignal,
  ): Promise<ServingEnd> {
    const { run, container } = attached;
    let assignment = await this.assignments.current(container);
    let usedAtMs = performance.now();
    while (!signal.aborted) {
      const fn = await this.assignments.functionStateOf(container);
      const takesNoMore = fn.isOutdated || this.hosts.isDraining(container.hostId);
      if (fn.isDeleted || (takesNoMore && !assignment)) return 'remove';
      if (fn.hasWork) {
        assignment ??= await run.write(() => this.assignments.claim(container));
      }
      if (assignment) {
        waiter.isBusy = true;
        // A wake-up that came while this container still looked idle was meant for another one.
        this.waiters.wakeOne(container.functionId);
        const end = await this.invoke(attached, assignment, fn.name, waiter, signal);
        if (end) return end;
        assignment = undefined;
        usedAtMs = performance.now();
        waiter.isBusy = false;
        waiter.isCapacityNeeded = false;
        continue;
      }
      const leftMs = usedAtMs + fn.idleSeconds * SECOND_MS - performance.now();
      if (leftMs <= 0 || waiter.isCapacityNeeded) return 'remove';
      await waiter.sleep(Math.min(leftMs, POLL_MS), signal);
    }
    return 'detached';
  }

  /** Runs an invocation to its end, whether it is new or another worker began it. */
  private async invoke(
    { run, container, session, environment }: AttachedContainer,
    assignment: Assignment,
    name: string,
    waiter: ContainerWaiter,
    signal: AbortSignal,
  ): Promise<ServingEnd | undefined> {
    const call = callOf(container, assignment, name, await environment.read());
    const { timeoutSeconds } = assignment;
    const settings = {
      timeoutSeconds,
      memoryMb: container.memoryMb,
      secrets: [...environment.secrets],
    };
    const record = (outcome: InvocationOutcome, mustRemove: boolean) =>
      run.write(async () => {
        await this.finisher.finish(container.id, outcome);
        if (!mustRemove) return;
        await this.db.unscoped(FunctionContainer).update(container.id, { phase: 'retiring' });
      });

    const reply = await this.awaitReply(container, waiter, call.timeoutMs, (until) =>
      untilAnyAborts([until, signal], (any) => session.call(call, any)),
    );
    if (reply === undefined) return 'detached';
    if (reply === 'deleted') return 'remove';
    if (reply === 'late') {
      await record(failure(limitReason('timeout', settings), call.timeoutMs + GRACE_MS), true);
      return 'remove';
    }
    settings.secrets.push(...environment.secretsIn(reply.env));
    // A call that hit a limit may have left processes or files behind.
    await record(await outcomeOf(reply, settings), reply.stopped !== null);
    return reply.stopped ? 'remove' : undefined;
  }

  private async awaitReply(
    container: FunctionContainer,
    waiter: ContainerWaiter,
    timeoutMs: number,
    send: (until: AbortSignal) => Promise<FunctionReply | undefined>,
  ): Promise<FunctionReply | 'late' | 'deleted' | undefined> {
    const lateAtMs = performance.now() + timeoutMs + GRACE_MS;
    const finished = new AbortController();
    const isFinished = () => finished.signal.aborted;
    const reply = send(finished.signal).finally(() => finished.abort());
    try {
      for (;;) {
        await waiter.sleep(POLL_MS, finished.signal);
        if (isFinished()) return await reply;
        if (performance.now() > lateAtMs) return 'late';
        if ((await this.assignments.functionStateOf(container)).isDeleted) return 'deleted';
      }
    } finally {
      finished.abort();
    }
  }
}

function callOf(
  { functionId, spec: { runtime, entryPoint } }: FunctionContainer,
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
