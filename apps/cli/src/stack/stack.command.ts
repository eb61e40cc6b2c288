import { InvalidArgumentError } from 'commander';
import type { Command } from 'commander';
import { operationAt } from '../remote/operations.js';
import { COMPLETION_LISTS, nounOf } from '../remote/operations.command.js';
import { sessionOf } from '../remote/session.js';
import { addWaitOptions } from '../remote/waiting.js';
import type { StackOptions } from './options.js';

/** A deploy's build alone may take an hour. */
const DEPLOY_TIMEOUT_SECONDS = 2 * 3600;

type WithFile = StackOptions & { file: string };

/** This is loaded on demand, so that no other command waits for the YAML parser. */
const load = () => import('./actions.js');

const collect = (value: string, earlier: string[] = []) => [...earlier, value];

/** An empty one, as from a variable that is not set, would silently mean another stack. */
function word(text: string): string {
  if (text.trim()) return text;
  throw new InvalidArgumentError('It must not be empty.');
}

function wholeNumber(text: string): number {
  if (/^\d{1,9}$/.test(text.trim())) return Number(text);
  throw new InvalidArgumentError('It must be a whole number.');
}

const withStackOptions = (command: Command) =>
  command
    .option('-e, --environment <name>', 'Such as staging, with names and a VPC of its own.', word)
    .option('--domain <host>', 'The value of ${DOMAIN}, which the stack keeps.', word)
    .option('--var <NAME=value>', 'A variable. Repeat it for more.', collect)
    .option('--prune', 'Delete what has left the file, unless it holds data.')
    .option('--delete-data <name>', 'Delete this one too. Repeat it for more.', collect)
    .option('--ttl <seconds>', 'Delete the stack after this long. 0 keeps it.', wholeNumber)
    .option('--dry-run', 'Show the difference, and change nothing.');

export function addStack(program: Command): void {
  const deploy = program
    .command('deploy')
    .description('Build and run a folder with a Dockerfile, a Compose file or a cloudyard.yaml')
    .argument('[folder]', 'By default this one.', '.')
    .option('--name <name>', "The application's name. By default the folder's.", word)
    .option('-f, --file <file>', 'The stack file or the Compose file, in that folder.')
    .option(
      '--port <port>',
      'For a Dockerfile alone: the port to serve. By default the exposed one.',
      wholeNumber,
    )
    .option('--managed', "Make managed databases of a Compose file's postgres, mysql and redis.")
    .option('--no-managed', 'Run their own images.')
    .option('--ignore-unsupported', 'Deploy without the Compose keys that cannot be honoured.');
  addWaitOptions(withStackOptions(deploy), DEPLOY_TIMEOUT_SECONDS).action(
    async (folder: string, options: StackOptions) =>
      (await load()).deploy(await sessionOf(deploy), folder, options),
  );

  const withFile = (name: string) =>
    addWaitOptions(
      program
        .command(name)
        .requiredOption('-f, --file <file>', 'A stack file, or - for standard input.'),
    );
  const apply = withFile('apply')
    .description('Make or change the resources of a stack file')
    .option('--name <name>', 'Make them a stack of this name, which owns them.', word);
  withStackOptions(apply).action(async (options: WithFile) =>
    (await load()).apply(await sessionOf(apply), options),
  );
  const remove = withFile('delete')
    .description('Delete the resources of a stack file')
    .option('-y, --yes', 'Do not ask first.');
  remove.action(async (options: WithFile) =>
    (await load()).deleteByFile(await sessionOf(remove), options),
  );
}

export function addStackDelete(program: Command): void {
  const command = addWaitOptions(nounOf(program, 'stack').command('delete'))
    .description('Delete a stack, with all its resources and their data')
    .argument('<stack>')
    .option('-y, --yes', 'Do not ask first.');
  command.action(async (id: string, options: StackOptions) =>
    (await load()).deleteStack(await sessionOf(command), id, options),
  );
  COMPLETION_LISTS.set(command, operationAt('GET /stacks'));
}
