import { InvalidArgumentError, Option } from 'commander';
import type { Command } from 'commander';
import { ApiError, printable, printableJson, printableLine, unlessMissing } from '#client';
import type { Client } from '#client';
import { Failure } from '../failure.js';
import { COMPLETION_LISTS, nounOf } from '../remote/operations.command.js';
import { operationAt } from '../remote/operations.js';
import { sessionOf } from '../remote/session.js';
import { write } from '../remote/streams.js';
import { timeOption } from '../remote/times.js';
import { styled } from '../terminal/layout.js';
import { remark } from '../terminal/print.js';
import type { Format } from '../terminal/print.js';
import { follow, showAll, showLast } from './read-log.js';
import type { Entry } from './read-log.js';

const DEFAULT_TAIL = 1000;
const MAX_TAIL = 100_000;

const TYPES = operationAt('GET /logs').query.properties?.resource_type?.enum ?? [];
const FLAGS: Record<string, string | undefined> = {
  start_time: '--since',
  end_time: '--until',
  pattern: '--grep',
};

/** The nouns that have a `logs` command for the kept log, with their type and their route. */
const NOUNS = [
  ['group', 'group', '/autoscaling/groups', 'the output of all its members, past and present'],
  ['db', 'database', '/databases', "its server's log"],
  ['cache', 'cache', '/caches', "its server's log"],
] as const;

interface Options {
  follow?: boolean;
  since?: string;
  until?: string;
  grep?: string;
  ignoreCase?: boolean;
  tail?: number;
  type?: string;
  raw?: boolean;
}

function tailOption(given: string): number {
  const text = given.trim().toLowerCase();
  if (text === 'all') return Infinity;
  if (/^\d+$/.test(text) && Number(text) <= MAX_TAIL) return Number(text);
  throw new InvalidArgumentError(`It must be a number of lines up to ${MAX_TAIL}, or "all".`);
}

function lineOf(entry: Entry, format: Format, isRaw = false): string {
  if (format === 'json') return printableJson(entry).replace(/\n\s*/g, '');
  const { timestamp, resource_name, message } = entry;
  const origin = `${timestamp.slice(0, 23)}Z ${printableLine(resource_name)}`;
  return `${styled('gray', origin)} ${isRaw ? message : printable(message)}`;
}

/** Names flags in place of the API's fields. */
function reworded(error: unknown): unknown {
  const [field = '', fault] = (error instanceof ApiError && Object.entries(error.fields)[0]) || [];
  return FLAGS[field] ? new Failure(`${FLAGS[field]} ${String(fault)}.`) : error;
}

async function showLog(
  command: Command,
  resolve: (client: Client) => Promise<string> | string | undefined,
  type?: string,
) {
  const options = command.opts<Options>();
  const { since, until, grep, ignoreCase, tail = since ? Infinity : DEFAULT_TAIL } = options;
  const { client, format } = await sessionOf(command);
  const query = {
    resource: await resolve(client),
    filter: { resource_type: type ?? options.type, pattern: grep, ignore_case: ignoreCase },
    range: { start_time: since, end_time: until },
  };
  const show = (entries: Entry[]) =>
    write(entries.map((it) => `${lineOf(it, format, options.raw)}\n`).join(''));
  try {
    const { position, hasOlder } = await (tail === Infinity
      ? showAll(client, query, show)
      : showLast(client, query, tail, show));
    if (options.follow) return await follow(client, query, position, show);
    if (hasOlder && options.tail === undefined) {
      remark(`These are the last ${DEFAULT_TAIL} lines. --since or --tail shows more.`);
    }
  } catch (error) {
    throw reworded(error);
  }
}

function withOptions(command: Command, canFollow = true): Command {
  const following = new Option('-f, --follow', 'Go on showing new lines.').conflicts('until');
  return (canFollow ? command.addOption(following) : command)
    .option(
      '--since <time>',
      'An age such as 2h, or a time such as "2026-01-15 09:30".',
      timeOption,
    )
    .option('--until <time>', 'The same, for the last line.', timeOption)
    .option(
      '--grep <pattern>',
      "Only lines that match this regular expression, in JavaScript's syntax.",
    )
    .option('-i, --ignore-case', 'The pattern matches in any letter case.')
    .option(
      '-n, --tail <lines>',
      `Only the last lines. By default ${DEFAULT_TAIL}, or with --since "all".`,
      tailOption,
    )
    .option('--raw', 'Pass on control characters, such as those of colours.');
}

export function addLogs(program: Command): void {
  const typeOption = (about: string) => new Option('--type <type>', about).choices(TYPES);
  const log = nounOf(program, 'log');
  const show: Command = withOptions(log.command('show'))
    .description("Show a resource's log, even if the resource is gone")
    .argument('<resource>', 'Its name or its id.')
    .addOption(typeOption('Which resource the name stands for.'))
    .action((resource: string) => showLog(show, () => resource));
  const search: Command = withOptions(log.command('search'), false)
    .description("Search all of the tenant's logs")
    .addOption(typeOption('Only the logs of this type.'))
    .action(() => showLog(search, () => undefined));

  for (const [noun, type, path, what] of NOUNS) {
    // A resource that exists has a log before it has written a line. One that is gone has only its name.
    const resolve = async (client: Client, id: string) => {
      const found = await client.call(`GET ${path}/{id}`, { path: { id } }).catch(unlessMissing);
      return found?.id ?? id;
    };
    const command: Command = withOptions(nounOf(program, noun).command('logs'))
      .description(`Show ${what}`)
      .argument(`<${type}>`)
      .action((id: string) => showLog(command, (client) => resolve(client, id), type));
    COMPLETION_LISTS.set(command, operationAt(`GET ${path}`));
  }
}
