import { setTimeout as sleep } from 'node:timers/promises';
import { InvalidArgumentError } from 'commander';
import type { Command } from 'commander';
import { printable } from '#client';
import type { Client, Schemas } from '#client';
import { EXIT, Failure, reportFailure } from '../failure.js';
import { print, remark } from '../terminal/print.js';
import { COMPLETION_LISTS, nounOf } from './operations.command.js';
import { operationAt } from './operations.js';
import { sessionOf } from './session.js';
import { disableFetchTimeouts, shouldReconnect, write } from './streams.js';

const RECONNECT_MS = 100;

type Job = Schemas['JobDto'];

interface Options {
  wait: boolean;
  timeout?: number;
}

/** An api that shuts down ends its streams, so the output is then read again from where it broke off. */
async function follow(client: Client, { id }: Job): Promise<Job> {
  const path = { id };
  let shown = 0;
  const copyOutput = async () => {
    let read = 0;
    for await (const text of client.stream('GET /jobs/{id}/logs', { path })) {
      const fresh = text.slice(Math.max(shown - read, 0));
      read += text.length;
      shown += fresh.length;
      await write(process.stdout.isTTY ? printable(fresh) : fresh);
    }
  };
  await disableFetchTimeouts();
  for (let heardMs = Date.now(); ; await sleep(RECONNECT_MS)) {
    try {
      const job = await client.call('GET /jobs/{id}', { path });
      await copyOutput().finally(() => (heardMs = Date.now()));
      if (job.finished_at) return job;
    } catch (error) {
      if (!shouldReconnect(error, heardMs)) throw error;
    }
  }
}

/** A second Ctrl-C ends this program at once. */
function cancelOnInterrupt(client: Client, { id }: Job): void {
  process.once('SIGINT', () => {
    remark('The job is being stopped.');
    client.call('POST /jobs/{id}/cancel', { path: { id }, wait: 0 }).catch(reportFailure);
  });
}

async function run(id: string, cmd: string[], options: Options, command: Command): Promise<void> {
  const { client, format } = await sessionOf(command);
  const body = { cmd, timeout_seconds: options.timeout };
  const request = { path: { id }, body, wait: 0 };
  const started = await client.call('POST /autoscaling/groups/{id}/jobs', request);
  if (!options.wait) return print(format, started, { schema: 'JobDto', isBrief: true });

  cancelOnInterrupt(client, started);
  const job = await follow(client, started).catch((error: unknown) => {
    remark(`The job may run on. Follow it with: cloudyard job logs ${started.id}`);
    throw error;
  });
  if (job.exit_code === undefined) {
    throw new Failure(
      job.status_reason,
      job.status === 'CANCELED' ? EXIT.interrupted : EXIT.failed,
    );
  }
  process.exitCode = job.exit_code;
}

function wholeSeconds(text: string): number {
  if (/^[1-9]\d*$/.test(text)) return Number(text);
  throw new InvalidArgumentError('It must be a whole number of seconds, 1 or more.');
}

export function addGroupRun(program: Command): void {
  const command = nounOf(program, 'group')
    .command('run')
    .summary("Run a command once, from a group's template")
    .description(
      "Run a command once, from a group's template. This shows its output, and exits with its code. Ctrl-C stops it.",
    )
    .argument('<group>')
    .argument('<cmd...>', 'After --. No shell reads it.')
    .option('--timeout <seconds>', 'Stop it after this long. By default an hour.', wholeSeconds)
    .option('--no-wait', 'Return once it is accepted.')
    .showHelpAfterError('(A command of its own goes after --.)')
    .action(run);
  COMPLETION_LISTS.set(command, operationAt('GET /autoscaling/groups'));
}
