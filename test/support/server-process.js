import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createInterface } from 'node:readline';
import { eventually } from './wait.js';

export const SERVER = 'dist/apps/server/src/main.js';

/** A Cloudyard server, run as ops run it. */
export class ServerProcess {
  /** Every line that it has written. */
  output = [];
  /** Those that are log entries, parsed. */
  #logs = [];

  constructor(env) {
    this.role = env.ROLE;
    this.file = env.CLOUDYARD_TEST_SERVER ?? SERVER;
    this.child = spawn(process.execPath, [this.file], { env, stdio: ['ignore', 'pipe', 'pipe'] });
    this.exited = once(this.child, 'close').then(([code]) => code);
    for (const input of [this.child.stdout, this.child.stderr]) {
      createInterface({ input }).on('line', (line) => this.output.push(line));
    }
  }

  get pid() {
    return this.child.pid;
  }

  get isAlive() {
    return this.child.exitCode === null && this.child.signalCode === null;
  }

  get logs() {
    const lines = this.output.filter((line) => line.startsWith('{'));
    for (const line of lines.slice(this.#logs.length)) this.#logs.push(JSON.parse(line));
    return [...this.#logs];
  }

  async listening() {
    const said = () => this.logs.find(({ msg }) => msg === 'listening');
    await eventually(() => Boolean(said()) || !this.isAlive, { withinMs: 60_000, everyMs: 25 });
    if (!said()) throw new Error(`The server did not start:\n${this.output.join('\n')}`);
    this.url = said().url;
    return this;
  }

  kill(signal = 'SIGKILL') {
    this.child.kill(signal);
    return this.exited;
  }

  freeze() {
    this.child.kill('SIGSTOP');
  }

  thaw() {
    this.child.kill('SIGCONT');
  }
}
