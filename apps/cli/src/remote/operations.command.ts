// A noun and a verb for each operation of the API.
import type { Command } from 'commander';
import { ApiError } from '#client';
import type { Client, Request } from '#client';
import { suggestion } from '#text';
import { EXIT, Failure } from '../failure.js';
import { isRow } from '../terminal/print.js';
import type { Row } from '../terminal/print.js';
import { confirm } from '../terminal/prompts.js';
import { CommandInput } from './command-input.js';
import { addSsoLink, addTenantUse, addTotpEnroll } from './login.command.js';
import { COMMAND_GROUPS, findOperation, OPERATIONS } from './operations.js';
import type { Operation } from './operations.js';
import { perform } from './perform.js';
import type { Options } from './perform.js';
import { sessionOf } from './session.js';
import { ownerOf } from './subject.js';
import { aliasesOfVerb, pluralOf } from './aliases.js';
import { addWaitOptions } from './waiting.js';

/** The list that each command's first argument is a name from, for completion. */
export const COMPLETION_LISTS = new WeakMap<Command, Operation>();

function listOf({ path }: Operation): Operation | undefined {
  const list = path.includes('/{')
    ? findOperation(`GET ${path.slice(0, path.indexOf('/{'))}`)
    : undefined;
  return list?.gives === 'list' ? list : undefined;
}

export async function namesIn(client: Client, list: Operation): Promise<string[]> {
  const { data } = await client.answer(list.route, { query: { limit: 1000 } });
  return (data as Row[]).map(({ name, id }) => (name ?? id) as string);
}

/** Finds or adds a noun's command. A noun without help has only deprecated verbs, and is hidden. */
export function nounOf(program: Command, noun: string): Command {
  const existing = program.commands.find((it) => it.name() === noun);
  if (existing) return existing;
  const group = COMMAND_GROUPS.find(({ name }) => name === noun);
  const command = program.command(noun, { hidden: !group });
  // `images` is the command for system images, and so no alias of `image`.
  const isFree = (alias: string) => !program.commands.some((it) => it.name() === alias);
  command.aliases([...[pluralOf(noun)].filter(isFree), ...(group?.aliases ?? [])]);
  return group ? command.description(group.about) : command;
}

async function confirmIfDestructive(
  client: Client,
  operation: Operation,
  request: Request,
  command: Command,
) {
  const isForced = isRow(request.body) && request.body.force === true;
  const { yes } = command.opts<Options>();
  if (yes || !(operation.isDestructive || isForced)) return;
  // A wrong name is reported before the question, and not after it.
  const owner = ownerOf(operation, request);
  if (owner && !/^\/secrets/.test(operation.path))
    await client.answer(owner.getter.route, { path: request.path });
  const names = Object.values(request.path ?? {}).map((it) => `"${it}"`);
  await confirm(`${operation.summary}: ${names.join(', ')}. Go on?`);
}

/** Rewords the server's error: flags in place of fields, and the nearest name for an unknown one. */
async function rewordError(
  error: ApiError,
  client: Client,
  input: CommandInput,
  operation: Operation,
  request: Request,
) {
  if (error.status === 400 && Object.keys(error.fields).length > 0 && operation.takes !== 'file') {
    return new Failure(input.describeFaults(error.fields));
  }
  const ref = ownerOf(operation, request)?.ref;
  const list = listOf(operation);
  if (error.status !== 404 || !ref || !list) return error;
  // A user who may not list the resources gets the server's error unchanged.
  const [listed] = await Promise.allSettled([namesIn(client, list)]);
  const names = listed.status === 'fulfilled' ? listed.value : [];
  if (names.some((name) => name.toLowerCase() === ref.toLowerCase())) return error;
  return new Failure(error.message + suggestion(ref, names), EXIT.notFound);
}

/** Gives `command` the arguments, flags, help and action of an operation. */
export function bind(command: Command, operation: Operation): void {
  const { summary, description, gives } = operation;
  const input = new CommandInput(operation);
  const names = listOf(operation);
  // The paragraph on `Prefer: wait` concerns only those who call the API directly.
  const more = description?.split('\n\n').filter((it) => !it.includes('Prefer: wait')) ?? [];
  input.describe(command.summary(summary).description([`${summary}.`, ...more].join('\n\n')));
  if (names && input.parameters.length === operation.parameters.length)
    COMPLETION_LISTS.set(command, names);
  if (gives === 'text')
    command.option('--raw', 'Pass on control characters, such as those of colours.');
  if (gives === 'bytes')
    command.option('--to <file>', 'Write it there, and not to standard output.');
  if (operation.isDestructive || operation.body?.properties?.force)
    command.option('-y, --yes', 'Do not ask first.');
  if (operation.waits) addWaitOptions(command);

  command.action(() => runOperation(command, operation));
}

/** The action of a command that has been bound to an operation. */
export async function runOperation(command: Command, operation: Operation): Promise<void> {
  const input = new CommandInput(operation);
  const session = await sessionOf(command);
  const request = await input.read(command, session);
  try {
    await confirmIfDestructive(session.client, operation, request, command);
    await perform(session, operation, request, command.opts<Options>());
  } catch (error) {
    throw error instanceof ApiError
      ? await rewordError(error, session.client, input, operation, request)
      : error;
  }
}

export function addOperationCommands(program: Command, operations = OPERATIONS): void {
  const isTaken = (noun: string, verb: string) =>
    operations.some(({ command }) => command?.noun === noun && command.verb === verb);

  for (const { name } of COMMAND_GROUPS) nounOf(program, name);
  for (const operation of operations) {
    if (!operation.command) continue;
    const { noun, verb } = operation.command;
    const command = nounOf(program, noun).command(verb, { hidden: operation.isDeprecated });
    command.aliases(aliasesOfVerb(verb).filter((alias) => !isTaken(noun, alias)));
    bind(command, operation);
  }
  addTenantUse(nounOf(program, 'tenant'));
  addSsoLink(nounOf(program, 'sso'));
  addTotpEnroll(nounOf(program, 'totp'));
}
