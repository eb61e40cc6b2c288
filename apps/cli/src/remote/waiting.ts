// Makes a change, and follows it until it has settled.
import { setTimeout as sleep } from 'node:timers/promises';
import { InvalidArgumentError } from 'commander';
import type { Command } from 'commander';
import { hasFailed } from '#client';
import type { Client, Observed, Request } from '#client';
import { EXIT, Failure } from '../failure.js';
import { isRow } from '../terminal/print.js';
import type { Row } from '../terminal/print.js';
import { Progress } from '../terminal/progress.js';
import { argumentOf } from './command-input.js';
import type { Operation } from './operations.js';
import { look, subjectOf } from './subject.js';
import type { Subject } from './subject.js';

const DEFAULT_TIMEOUT_SECONDS = 600;
/** Below the minute after which proxies give up. */
const SERVER_WAIT_SECONDS = 50;
const LOOK_EVERY_MS = 500;

export interface WaitOptions {
  wait: boolean;
  waitTimeout: number;
}

export function addWaitOptions(command: Command, usualSeconds = DEFAULT_TIMEOUT_SECONDS): Command {
  const seconds = (text: string) => {
    if (Number(text) >= 1) return Number(text);
    throw new InvalidArgumentError('It must be a number of seconds, 1 or more.');
  };
  return command
    .option('--no-wait', 'Return once it is accepted.')
    .option('--wait-timeout <seconds>', 'Stop waiting after this long.', seconds, usualSeconds);
}

/** Undefined for a kind that no worker provisions. */
const observedIn = (resource: Row) => resource.observed as Observed | undefined;

const isUnsettled = (resource: Row) => observedIn(resource)?.settled === false;

function hasFailedIn(resource: Row): boolean {
  const observed = observedIn(resource);
  return observed !== undefined && hasFailed(observed);
}

/** The resource's own status, and why it is not healthy. */
function describeState(resource: Row): string {
  const { reason, error } = observedIn(resource) ?? {};
  const why = error && !reason?.includes(error) ? error : reason;
  return [resource.status, why].filter(Boolean).join('. ');
}

/** A group also has the last lines of the member or the release command that failed. */
function describeFailure(resource: Row): string {
  const { last_output: output } = resource;
  const more = typeof output === 'string' ? `\nIts last output:\n${output}` : '';
  return describeState(resource) + more;
}

/** Shows the subject's status for as long as the server holds its answer back. */
async function watching<T>(answering: Promise<T>, look: () => Promise<unknown>): Promise<T> {
  const answered = answering.then(
    () => true,
    () => true,
  );
  while (!(await Promise.race([answered, sleep(LOOK_EVERY_MS, false, { ref: false })]))) {
    // A look that fails changes nothing: the answer is what counts.
    await Promise.race([answered, Promise.allSettled([look()])]);
  }
  return answering;
}

/** Follows one change, from its request until its subject has settled. */
class ChangeWatcher {
  private readonly startedMs = performance.now();
  private readonly title: string;
  private readonly progress: Progress;
  private isOver = false;

  constructor(
    private readonly client: Client,
    private readonly operation: Operation,
    private readonly subject: Subject | undefined,
    private readonly timeoutSeconds: number,
  ) {
    const [parameter] = subject?.getter.parameters ?? [];
    const noun = subject && parameter ? argumentOf(subject.getter, parameter) : 'It';
    this.title = subject?.ref ? `${noun} ${subject.ref}` : noun;
    this.progress = new Progress(this.title);
  }

  async run(send: (waitSeconds: number) => Promise<unknown>): Promise<unknown> {
    const { subject } = this;
    // A subject without a name can be watched only once the answer has given its id.
    const wait =
      subject && !subject.ref ? 0 : Math.ceil(Math.min(this.timeoutSeconds, SERVER_WAIT_SECONDS));
    try {
      const answering = send(wait);
      const answer = await (subject?.ref
        ? watching(answering, () => this.read(subject))
        : answering);
      const isCutShort =
        (wait > 0 && this.waitedSeconds >= wait) || (isRow(answer) && answer.settled === false);
      if (subject) return await this.follow(subject, answer, isCutShort);
      if (isCutShort) throw this.outOfTime();
      return answer;
    } finally {
      this.isOver = true;
      this.progress.end();
    }
  }

  /** @param isCutShort the server has answered before the change was carried out. */
  private async follow(subject: Subject, answer: unknown, isCutShort: boolean) {
    const { operation, title } = this;
    const isSubject = isRow(answer) && operation.answer?.name === subject.getter.answer?.name;
    const known = isSubject ? { ...subject, ref: answer.id as string } : subject;
    const first = isSubject ? answer : await this.read(known);
    if (operation.route === `DELETE ${subject.getter.path}`) {
      await this.readWhile(() => true, known, first);
      return { message: `${title} is deleted.` };
    }

    // After a change to a part, such as one target, its whole may be busy with other changes.
    const mustWait = isSubject || isCutShort;
    const now = mustWait ? await this.readWhile(isUnsettled, known, first) : first;
    if (!now) throw new Failure(`${title} has been deleted meanwhile.`, EXIT.failed);
    if (hasFailedIn(now)) throw new Failure(`${title}: ${describeFailure(now)}`, EXIT.failed);
    const hasMoved = now !== first;
    // The change is to another resource, of which the subject tells nothing.
    if (isCutShort && !hasMoved && !isSubject) throw this.outOfTime(now);
    if (isSubject) return now;
    return hasMoved ? { message: `${title}: ${describeState(now)}` } : answer;
  }

  /** Resolves to what was last read, which is undefined once the subject has gone. */
  private async readWhile(isBusy: (now: Row) => boolean, subject: Subject, first?: Row) {
    let now = first;
    while (now && isBusy(now)) {
      if (this.waitedSeconds > this.timeoutSeconds) throw this.outOfTime(now);
      await sleep(LOOK_EVERY_MS);
      now = await this.read(subject);
    }
    return now;
  }

  private async read(subject: Subject): Promise<Row | undefined> {
    const now = await look(this.client, subject);
    if (now && isUnsettled(now) && !this.isOver) this.progress.show(describeState(now));
    return now;
  }

  private get waitedSeconds(): number {
    return (performance.now() - this.startedMs) / 1000;
  }

  private outOfTime(now?: Row): Failure {
    const ending = now ? `: ${describeState(now)}` : '.';
    return new Failure(
      `${this.title} is accepted, and has not settled yet${ending}`,
      EXIT.timedOut,
    );
  }
}

/** Resolves to the answer, as it is once settled. Rejects if the resource fails, or time runs out. */
export async function settle(
  client: Client,
  operation: Operation,
  request: Request,
  waiting: WaitOptions,
): Promise<unknown> {
  const send = async (wait?: number) =>
    (await client.answer(operation.route, { ...request, wait })).data;
  if (!operation.waits) return send();
  if (!waiting.wait) return send(0);
  const subject = subjectOf(operation, request);
  return new ChangeWatcher(client, operation, subject, waiting.waitTimeout).run(send);
}
