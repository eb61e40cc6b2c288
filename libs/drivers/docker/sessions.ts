import type { Duplex } from 'node:stream';
import { Inject, Injectable } from '@nestjs/common';
import type { OnApplicationShutdown } from '@nestjs/common';
import { currentHostId, log, SECOND_MS, SETTINGS } from '#platform';
import type { Settings } from '#platform';
import { ignoreNotRunning } from './docker-errors.js';
import { Exec } from './exec.js';

/** A session that nobody has used for this long is closed. */
const IDLE_MS = 30 * SECOND_MS;
const MAX_ANSWER_CHARACTERS = 1_000_000;

/** A program in a container that answers each question on its standard input, until that ends. */
export interface SessionSpec {
  container: string;
  /** Tells apart several sessions in one container. */
  name?: string;
  cmd: string[];
  /** Sent once, ahead of the first question. */
  greeting?: string;
  /** By default an answer ends with an empty line. */
  isWholeAnswer?: (text: string) => boolean;
  timeoutMs: number;
}

const endsWithEmptyLine = (text: string) => text === '\n' || text.endsWith('\n\n');

/** One exec, which takes one question at a time. */
class Session {
  private stream?: Duplex;
  private text = '';
  private onText?: (text?: string) => void;
  private lastTurn: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly spec: SessionSpec,
    private readonly open: () => Promise<Duplex | undefined>,
  ) {}

  ask(question: string): Promise<string | undefined> {
    const answer = this.lastTurn.then(() => this.exchange(question));
    this.lastTurn = Promise.allSettled([answer]);
    return answer;
  }

  close(): void {
    this.stream?.destroy();
    this.stream = undefined;
    this.onText?.();
  }

  private async exchange(question: string): Promise<string | undefined> {
    const stream = this.stream ?? (await this.connect());
    if (!stream) return undefined;
    // An answer that came late would be taken for the next question's, so the exec is given up.
    const deadline = setTimeout(() => this.close(), this.spec.timeoutMs);
    try {
      return await new Promise((resolve) => {
        this.text = '';
        this.onText = resolve;
        stream.write(`${question}\n`);
      });
    } finally {
      clearTimeout(deadline);
    }
  }

  private async connect(): Promise<Duplex | undefined> {
    const { container, greeting } = this.spec;
    const stream = await this.open();
    this.stream = stream;
    stream
      ?.on('data', (chunk: Buffer) => this.receive(chunk))
      .on('error', (err) => log.debug({ err, container }, 'a session has broken off'))
      .on('close', () => {
        if (this.stream === stream) this.close();
      });
    if (greeting) stream?.write(`${greeting}\n`);
    return stream;
  }

  private receive(chunk: Buffer): void {
    this.text += chunk.toString();
    const { isWholeAnswer = endsWithEmptyLine } = this.spec;
    if (isWholeAnswer(this.text)) this.onText?.(this.text);
    else if (this.text.length > MAX_ANSWER_CHARACTERS) this.close();
  }
}

/**
 * Long-lived execs, for what is asked of a container again and again. Starting an exec takes tens of
 * milliseconds of CPU time on the host, and a question to a running one about one. The bytes travel
 * through the Docker API, which no VPC can reach.
 */
@Injectable()
export class Sessions implements OnApplicationShutdown {
  private readonly open = new Map<string, { session: Session; expiry: NodeJS.Timeout }>();

  constructor(
    @Inject(SETTINGS) private readonly settings: Settings,
    private readonly exec: Exec,
  ) {}

  /**
   * Starts the program if need be. Resolves to undefined if the container is not running, or if the
   * program ends or gives no answer in time.
   */
  ask(spec: SessionSpec, question = ''): Promise<string | undefined> {
    const key = `${currentHostId()} ${spec.container} ${spec.name ?? ''}`;
    const entry = this.open.get(key) ?? this.add(key, spec);
    entry.expiry.refresh();
    return entry.session.ask(question);
  }

  onApplicationShutdown(): void {
    for (const key of this.open.keys()) this.close(key);
  }

  private add(key: string, spec: SessionSpec) {
    const start = () => this.exec.open(spec.container, spec.cmd).catch(ignoreNotRunning);
    const expiry = setTimeout(() => this.close(key), IDLE_MS).unref();
    const timeoutMs = spec.timeoutMs * this.settings.CLOUDYARD_HOST_TIMEOUT_FACTOR;
    const entry = { session: new Session({ ...spec, timeoutMs }, start), expiry };
    this.open.set(key, entry);
    return entry;
  }

  private close(key: string): void {
    this.open.get(key)?.session.close();
    this.open.delete(key);
  }
}
