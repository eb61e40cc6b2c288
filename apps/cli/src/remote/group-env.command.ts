import type { Command } from 'commander';
import { printableLine } from '#client';
import { Failure } from '../failure.js';
import { print } from '../terminal/print.js';
import { COMPLETION_LISTS, nounOf } from './operations.command.js';
import { operationAt } from './operations.js';
import { perform } from './perform.js';
import type { Options } from './perform.js';
import { sessionOf } from './session.js';
import { addWaitOptions } from './waiting.js';

const EDIT = operationAt('PATCH /autoscaling/groups/{id}/env');

async function edit(id: string, body: object, command: Command): Promise<void> {
  await perform(await sessionOf(command), EDIT, { path: { id }, body }, command.opts<Options>());
}

function set(id: string, variables: string[], _: object, command: Command): Promise<void> {
  // The argument is not quoted, since it may be a part of a value that should have been in quotes.
  const at = variables.findIndex((it) => !/^[^=\s]+=/.test(it));
  if (at >= 0) throw new Failure(`Variable ${at + 1} must be of the form NAME=value.`);
  return edit(id, { set: variables }, command);
}

function unset(id: string, names: string[], _: object, command: Command): Promise<void> {
  if (names.some((name) => name.includes('='))) throw new Failure('Give names without values.');
  return edit(id, { unset: names }, command);
}

async function list(id: string, _: object, command: Command): Promise<void> {
  const { client, format } = await sessionOf(command);
  const { template } = await client.call('GET /autoscaling/groups/{id}', { path: { id } });
  const { env = [] } = template as { env?: string[] };
  if (format === 'json') return print(format, env);
  for (const variable of env) console.log(printableLine(variable));
}

export function addGroupEnv(program: Command): void {
  const env = nounOf(program, 'group')
    .command('env')
    .description("Show or change some of a group's variables, and keep the others");
  const commands = [
    env.command('list <group>').description('Show the variables').action(list),
    addWaitOptions(env.command('set <group> <NAME=value...>'))
      .description('Add or change variables, and roll that out')
      .action(set),
    addWaitOptions(env.command('unset <group> <NAME...>'))
      .description('Remove variables, and roll that out')
      .action(unset),
  ];
  for (const it of commands) COMPLETION_LISTS.set(it, operationAt('GET /autoscaling/groups'));
}
