// Follows a run of a stack to its end.
import { setTimeout as sleep } from 'node:timers/promises';
import { printable } from '#client';
import type { Client, Schemas } from '#client';
import type { Project } from '#stack-files';
import { pathIn } from '#text';
import { followBuild } from '../build/index.js';
import { EXIT, exitCodeOf, Failure } from '../failure.js';
import { remark } from '../terminal/print.js';
import { Progress } from '../terminal/progress.js';
import type { Step } from './reports.js';

type Run = Schemas['StackRunDto'];

/** A short run is asked about often, and a long one seldom. */
const lookAfterMs = (waitedMs: number) => Math.min(1000, 100 + waitedMs / 100);

export interface Following {
  documents?: Project['documents'];
  /** Without this, it waits for as long as the run takes. */
  timeoutSeconds?: number;
  /** Is given each step that has been taken, in the order of the plan. */
  report(step: Step): void;
}

/** Each step's reason, after its line in the file if it has one. */
export const describeFailures = (failed: Step[], documents: Project['documents'] = []): string[] =>
  failed.map(({ kind, name, place = '', status_reason: why, refusal_status: status, action }) => {
    const [, at, ...path] = pathIn(place);
    const location = documents[Number(at)]?.locationOf(path);
    const isSentence = location && (status !== undefined || action === 'none');
    return [location, isSentence ? why : `${kind} ${name}: ${why}`].filter(Boolean).join(': ');
  });

function failureOf({ steps, status_reason: reason }: Run, { documents }: Following): Failure {
  const failed = steps.filter(({ status }) => status === 'FAILED');
  const lines = describeFailures(failed, documents);
  const status = failed[0]?.refusal_status;
  const ending = failed.length > 0 ? reason.split('\n').at(-1) : reason;
  return new Failure([...lines, ending].join('\n'), status ? exitCodeOf(status) : EXIT.failed);
}

class RunFollower {
  private reported = 0;
  private progress?: Progress;
  /** Resolves once each build's log has been printed, by the build's id. */
  private readonly logs = new Map<string, Promise<unknown>>();

  constructor(
    private readonly client: Client,
    private readonly following: Following,
  ) {}

  async follow(first: Run): Promise<Run> {
    const startedMs = performance.now();
    const { timeoutSeconds = Infinity } = this.following;
    const onInterrupt = () => {
      this.clearProgress();
      remark(`It goes on without this command. To stop it: cloudyard stack cancel-run ${first.id}`);
      process.exit(EXIT.interrupted);
    };
    process.once('SIGINT', onInterrupt);
    try {
      for (let run = first; ;) {
        await this.show(run);
        if (run.status === 'SUCCEEDED') return run;
        if (run.finished_at) throw failureOf(run, this.following);
        const waitedMs = performance.now() - startedMs;
        if (waitedMs / 1000 > timeoutSeconds) {
          const advice = `It goes on, and "cloudyard stack get-run ${run.id}" shows it.`;
          throw new Failure(
            `It is accepted, and has not ended yet. ${run.status_reason} ${advice}`,
            EXIT.timedOut,
          );
        }
        await sleep(lookAfterMs(waitedMs));
        run = await this.client.call('GET /stacks/runs/{id}', { path: { id: run.id } });
      }
    } finally {
      process.off('SIGINT', onInterrupt);
      this.clearProgress();
    }
  }

  private async show({ steps, finished_at: isOver }: Run): Promise<void> {
    for (const step of steps.filter(({ kind }) => kind === 'Build')) await this.showLog(step);
    for (const step of steps.slice(this.reported)) {
      if (step.status !== 'DONE' && !isOver) break;
      this.reported++;
      const isMade =
        step.status === 'DONE' || (step.status === 'ACCEPTED' && step.kind !== 'Build');
      if (!isMade) continue;
      this.clearProgress();
      for (const warning of step.warnings) remark(`Warning: ${warning}`);
      this.following.report(step);
    }
    const waiting = steps.filter(({ status }) => status === 'ACCEPTED');
    const step = waiting.find(({ status_reason: reason, action }) => reason && action !== 'none');
    if (isOver || !step || waiting.some(({ kind }) => kind === 'Build')) return;
    this.progress ??= new Progress('Waiting');
    this.progress.show(`${step.kind} ${step.name}: ${step.status_reason.split('\n')[0]}`);
  }

  private async showLog({ resource_id: id, status, name }: Step): Promise<void> {
    if (!id) return;
    if (!this.logs.has(id)) {
      this.clearProgress();
      const printing = followBuild(this.client, id, (text) =>
        process.stderr.write(printable(text)),
      );
      const warn = (error: Error) =>
        remark(`Warning: the build log of ${name} is not shown. ${error.message}`);
      this.logs.set(id, printing.catch(warn));
    }
    if (status !== 'ACCEPTED') await this.logs.get(id);
  }

  private clearProgress(): void {
    this.progress?.end();
    this.progress = undefined;
  }
}

/** Rejects unless the run succeeds. Each failed step is named with its line. */
export const followRun = (client: Client, run: Run, following: Following): Promise<Run> =>
  new RunFollower(client, following).follow(run);
