// These commands need a WebSocket library, and a copy needs the server's, so each loads them when it runs.
import { fstatSync } from 'node:fs';
import type { Command } from 'commander';
import { Failure } from '../failure.js';
import { COMPLETION_LISTS, nounOf, runOperation } from '../remote/operations.command.js';
import { operationAt } from '../remote/operations.js';
import { sessionOf } from '../remote/session.js';
import { remark } from '../terminal/print.js';
import { memberOf } from './members.js';
import type { TerminalOptions } from './terminal.js';

const EXEC = operationAt('POST /instances/{id}/exec');

const loadTerminal = () => import('./terminal.js');

function hasPipedInput(): boolean {
  const input = fstatSync(0);
  return input.isFIFO() || (input.isFile() && input.size > 0);
}

/** Without -i or -t, `exec` stays one request, which has a time limit and can print JSON. */
function addStreaming(exec: Command): void {
  exec
    .description(
      'Run a command in an instance. With -i or -t it has no time limit, and is a shell by default.',
    )
    .option('-i, --interactive', 'Pass on standard input.')
    .option('-t, --tty', 'Give it a terminal.')
    .action(
      async (id: string, cmd: string[], options: TerminalOptions & Record<string, unknown>) => {
        if (!options.interactive && options.file !== '-' && hasPipedInput()) {
          remark('Warning: the piped input is not passed on. Add -i for that.');
        }
        if (!options.interactive && !options.tty) return runOperation(exec, EXEC);
        if (Object.keys(options).some((name) => name !== 'interactive' && name !== 'tty')) {
          throw new Failure('With -i or -t, exec takes no other option.');
        }
        const { client } = await sessionOf(exec);
        await (await loadTerminal()).runInInstance(client, id, cmd, options);
      },
    );
}

function addGroupShell(program: Command): void {
  const command: Command = nounOf(program, 'group')
    .command('shell')
    .description('Open a shell in a member of a group')
    .argument('<group>')
    .argument('[cmd...]', 'After --, in place of the shell.')
    .option('--member <name>', 'By default one that is ready.')
    .action(async (id: string, cmd: string[], options: { member?: string }) => {
      const { client } = await sessionOf(command);
      const { instance_id, name } = await memberOf(client, id, options.member);
      const tty = process.stdin.isTTY && process.stdout.isTTY;
      if (tty) remark(`You are in ${name}. What you change is lost when it is replaced.`);
      await (
        await loadTerminal()
      ).runInInstance(client, instance_id, cmd, { interactive: true, tty });
    });
  COMPLETION_LISTS.set(command, operationAt('GET /autoscaling/groups'));
}

/** Call this before the nouns are added, so that help lists these among the everyday commands. */
export function addCopyAndForward(program: Command): void {
  program
    .command('cp')
    .description('Copy a file or a folder into an instance, or out of it')
    .argument('<from>', 'A path here, or INSTANCE:/path.')
    .argument('<to>', 'The same. What is copied goes into it, if it is a folder.')
    .action(async (from: string, to: string, _, command: Command) => {
      const { client } = await sessionOf(command);
      await (await import('./copy.js')).copy(client, from, to);
    });
  program
    .command('port-forward')
    .description("Reach a resource's port from this machine, without publishing it")
    .argument('<resource>', 'A name, or instance/, group/, db/, cache/ or lb/ and a name.')
    .argument('[ports]', 'LOCAL:REMOTE, or one number. With :REMOTE any free port is taken.')
    .action(async (resource: string, ports: string | undefined, _, command: Command) => {
      const { client } = await sessionOf(command);
      await (await import('./port-forward.js')).forwardPort(client, resource, ports);
    });
}

export function addTerminals(program: Command): void {
  for (const { commands } of [program, nounOf(program, 'instance')]) {
    for (const exec of commands.filter((it) => it.name() === 'exec')) addStreaming(exec);
  }
  addGroupShell(program);
}
