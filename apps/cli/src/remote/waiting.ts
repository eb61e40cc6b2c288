// Makes a change, and follows it until it has settled.
import { setTimeout as sleep } from 'node:timers/promises';
import { InvalidArgumentError } from 'commander';
import type { Command } from 'commander';
import { standingOf } from '#client';
import type { Client, Request, Standing } from '#client';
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

export interface Patience {
  wait: boolean;
  waitTimeout: number;
}

export function addPatience(command: Command): Command {
  const seconds = (text: string) => {
    if (Number(text) >= 1) return Number(text);
    throw new InvalidArgumentError('It must be a number of seconds, 1 or more.');
  };
  return command
    .option('--no-wait', 'Return once it is accepted.')
    .option(
      '--wait-timeout <seconds>',
      'Stop waiting after this long.',
      seconds,
      DEFAULT_TIMEOUT_SECONDS,
    );
}

export const wordsOf = ({ status = '', status_reason = '' }: Row) =>
  `${status as string}${status_reason ? `. ${status_reason as string}` : ''}`;

export function standingIn({ status = '', conditions, pipeline_id, finished_at }: Row): Standing {
  if (pipeline_id) return !finished_at ? 'changing' : status === 'SUCCEEDED' ? 'good' : 'bad';
  const isStuck = (conditions as Row[] | undefined)?.some(
    (it) => it.status === 'True' && (it.type === 'LaunchFailing' || it.type === 'RolloutHalted'),
  );
  return isStuck ? 'bad' : standingOf(status as string);
}

/** Shows the subject's status for as long as the server holds its answer back. */
async function watching<T>(answering: Promise<T>, glance: () => Promise<unknown>): Promise<T> {
  const answered = answering.then(
    () => true,
    () => true,
  );
  while (!(await Promise.race([answered, sleep(LOOK_EVERY_MS, false, { ref: false })]))) {
    // A glance that fails changes nothing: the answer is what counts.
    await Promise.race([answered, Promise.allSettled([glance()])]);
  }
  return answering;
}

/** One change, from its request until its subject has settled. */
class Vigil {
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
    const noun = subject && argumentOf(subject.getter, subject.getter.parameters[0] ?? '');
    this.title = `${noun ?? 'It'} ${subject?.ref ?? ''}`.trim();
    this.progress = new Progress(this.title);
  }

  async keep(send: (waitSeconds: number) => Promise<unknown>): Promise<unknown> {
    const { subject } = this;
    // One without a name can be watched only once the answer has given its id.
    const wait =
      subject && !subject.ref ? 0 : Math.ceil(Math.min(this.timeoutSeconds, SERVER_WAIT_SECONDS));
    try {
      const answering = send(wait);
      const answer = await (subject?.ref
        ? watching(answering, () => this.glance(subject))
        : answering);
      const isCutShort =
        (wait > 0 && this.waitedSeconds >= wait) || (isRow(answer) && answer.settled === false);
      if (subject) return await this.conclude(subject, answer, isCutShort);
      if (isCutShort) throw this.outOfTime();
      return answer;
    } finally {
      this.isOver = true;
      this.progress.end();
    }
  }

  private async conclude(subject: Subject, answer: unknown, isCutShort: boolean) {
    const { operation, title } = this;
    const isItself = isRow(answer) && operation.answer?.name === subject.getter.answer?.name;
    const known = isItself ? { ...subject, ref: answer.id as string } : subject;
    const first = isItself ? answer : await this.glance(known);
    if (operation.route === `DELETE ${subject.getter.path}`) {
      await this.lookWhile(() => true, known, first);
      return { message: `${title} is deleted.` };
    }

    const now = await this.lookWhile((it) => standingIn(it) === 'changing', known, first);
    if (!now) throw new Failure(`${title} has been deleted meanwhile.`, EXIT.failed);
    if (standingIn(now) === 'bad') throw new Failure(`${title}: ${wordsOf(now)}`, EXIT.failed);
    const hasMoved = now !== first;
    // Nothing in its status tells when a change such as a stop is over.
    if (isCutShort && !hasMoved) throw this.outOfTime(now);
    if (isItself) return now;
    return hasMoved ? { message: `${title}: ${wordsOf(now)}` } : answer;
  }

  /** Resolves to what was last seen, which is undefined once the subject has gone. */
  private async lookWhile(isBusy: (now: Row) => boolean, subject: Subject, first?: Row) {
    let now = first;
    while (now && isBusy(now)) {
      if (this.waitedSeconds > this.timeoutSeconds) throw this.outOfTime(now);
      await sleep(LOOK_EVERY_MS);
      now = await this.glance(subject);
    }
    return now;
  }

  private async glance(subject: Subject): Promise<Row | undefined> {
    const now = await look(this.client, subject);
    const isWorthTelling = now && (standingIn(now) === 'changing' || now.status_reason);
    if (isWorthTelling && !this.isOver) this.progress.show(wordsOf(now));
    return now;
  }

  private get waitedSeconds(): number {
    return (performance.now() - this.startedMs) / 1000;
  }

  private outOfTime(now?: Row): Failure {
    const ending = now ? `: ${wordsOf(now)}` : '.';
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
  patience: Patience,
): Promise<unknown> {
  const send = async (wait?: number) =>
    (await client.answer(operation.route, { ...request, wait })).data;
  if (!operation.waits) return send();
  if (!patience.wait) return send(0);
  const subject = subjectOf(operation, request);
  return new Vigil(client, operation, subject, patience.waitTimeout).keep(send);
}
