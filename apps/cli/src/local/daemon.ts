import { spawn } from 'node:child_process';
import type { ChildProcess } from 'node:child_process';
import { closeSync, copyFileSync, openSync, readFileSync, statSync, truncateSync } from 'node:fs';
import { BootError, messageOf, MINUTE_MS, pause, SECOND_MS } from '#platform';
import { findProgram, lastLines, searchPath } from './programs.js';
import { logProgress } from './progress-log.js';

const START_TIMEOUT_MS = 2 * MINUTE_MS;
const STOP_TIMEOUT_MS = MINUTE_MS;
const PROBE_EVERY_MS = 50;
const MAX_LOG_BYTES = 50 * 1024 * 1024;

export interface DaemonSpec {
  command: string[];
  env?: NodeJS.ProcessEnv;
  /** Options of `setpriv`, to run the daemon as another user. */
  privileges?: string[];
  stopSignal?: 'SIGTERM' | 'SIGINT';
  /** Runs before each start. */
  prepare?(): Promise<void>;
  /** Rejects until the daemon is ready. */
  probe(): Promise<unknown>;
}

/** A child process that is restarted if it dies, and that does not outlive this process. */
export class Daemon {
  private running?: { child: ChildProcess; exited: Promise<unknown> };
  private isWanted = false;

  constructor(
    private readonly name: string,
    private readonly logFile: string,
    private readonly spec: DaemonSpec,
  ) {}

  async start(): Promise<void> {
    const logStart = statSync(this.logFile, { throwIfNoEntry: false })?.size ?? 0;
    await this.spec.prepare?.();
    const child = this.spawn();
    const endsAtMs = performance.now() + START_TIMEOUT_MS;
    for (;;) {
      const failure = await this.spec.probe().then(() => undefined, messageOf);
      const isAlive = this.running?.child === child;
      if (failure === undefined && isAlive) break;
      if (!isAlive || performance.now() > endsAtMs) {
        await this.stop();
        const log = readFileSync(this.logFile).subarray(logStart).toString();
        throw new BootError(`${this.name} did not start:\n${lastLines(log || String(failure))}`);
      }
      await pause(PROBE_EVERY_MS);
    }
    this.isWanted = true;
  }

  async stop(): Promise<void> {
    this.isWanted = false;
    if (!this.running) return;
    const { child, exited } = this.running;
    child.kill(this.spec.stopSignal);
    const killTimer = setTimeout(() => child.kill('SIGKILL'), STOP_TIMEOUT_MS);
    await exited;
    clearTimeout(killTimer);
  }

  private spawn(): ChildProcess {
    const { command, env, privileges = [], stopSignal = 'SIGTERM' } = this.spec;
    const setpriv = findProgram('setpriv');
    const wrapper = setpriv ? [setpriv, ...privileges, '--pdeathsig', stopSignal, '--'] : [];
    const [program = '', ...args] = [...wrapper, ...command];
    const log = openSync(this.logFile, 'a', 0o600);
    // In a process group of its own the daemon does not get Ctrl-C, so services can be stopped in
    // order.
    const child = spawn(program, args, {
      env: { ...(env ?? process.env), PATH: searchPath() },
      stdio: ['ignore', log, log],
      detached: true,
    });
    closeSync(log);

    const rotation = setInterval(() => this.rotateLog(), MINUTE_MS);
    const exited = new Promise((resolve) => child.once('exit', resolve).once('error', resolve));
    this.running = { child, exited };
    void exited.then(() => {
      clearInterval(rotation);
      this.running = undefined;
      return this.restartIfWanted();
    });
    return child;
  }

  private async restartIfWanted(): Promise<void> {
    const isNeeded = () => this.isWanted && !this.running;
    if (!isNeeded()) return;
    logProgress(`${this.name} exited, and is being restarted. Its log is ${this.logFile}`);
    await pause(2 * SECOND_MS);
    await this.spec.prepare?.();
    if (isNeeded()) this.spawn();
  }

  private rotateLog(): void {
    if ((statSync(this.logFile, { throwIfNoEntry: false })?.size ?? 0) < MAX_LOG_BYTES) return;
    copyFileSync(this.logFile, `${this.logFile}.1`);
    truncateSync(this.logFile);
  }
}
