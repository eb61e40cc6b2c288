import { Option } from 'commander';
import type { Command } from 'commander';
import { printableLine } from '#client';
import type { Schemas } from '#client';
import { aligned, styled } from '../terminal/layout.js';
import { print, remark } from '../terminal/print.js';
import { nounOf } from './operations.command.js';
import { sessionOf } from './session.js';
import { copyBytes } from './streams.js';
import { timeOption } from './times.js';

type Figures = Omit<Schemas['UsagePointDto'], 'time'>;
type Column<Row> = [title: string, cell: (row: Row) => string | undefined];

const UNITS = ['B', 'KiB', 'MiB', 'GiB', 'TiB'];
/** What stands for a figure that was not measured. */
const GAP = '-';

function size(bytes?: number): string | undefined {
  if (bytes === undefined) return undefined;
  const power = Math.min(Math.floor(Math.log2(Math.max(bytes, 1)) / 10), UNITS.length - 1);
  return `${(bytes / 1024 ** power).toFixed(power === 0 ? 0 : 1)} ${UNITS[power] ?? ''}`;
}

const withUnit = (unit: string, value?: number) => value?.toFixed(1).concat(unit);

const FIGURES: Column<Figures>[] = [
  ['CPU', (it) => withUnit('%', it.cpu_percent)],
  ['MEMORY', (it) => size(it.memory_bytes)],
  ['DISK', (it) => size(it.disk_bytes)],
  ['REQUESTS', (it) => withUnit('/s', it.requests_per_second)],
  ['5XX', (it) => withUnit('%', it.server_error_percent)],
  ['LATENCY', (it) => withUnit(' ms', it.latency_ms)],
];

const SORTS = {
  cpu: 'cpu_percent',
  memory: 'memory_bytes',
  disk: 'disk_bytes',
  requests: 'requests_per_second',
} as const;

/** The command's own nouns, where the API has longer names. */
const TYPES_BY_NOUN = new Map([
  ['group', 'scaling group'],
  ['lb', 'load balancer'],
  ['db', 'database'],
]);
const typeOption = (given: string) => TYPES_BY_NOUN.get(given.trim().toLowerCase()) ?? given;

function printTable<Row>(rows: Row[], columns: Column<Row>[], ifNone: string): void {
  if (rows.length === 0) return remark(ifNone);
  const cells = rows.map((row) => columns.map(([, cell]) => printableLine(cell(row) ?? GAP)));
  console.log(aligned([columns.map(([title]) => styled('bold', title)), ...cells]));
}

async function top({ sort, type }: { sort: keyof typeof SORTS; type?: string }, command: Command) {
  const { client, format } = await sessionOf(command);
  const rows = (await client.pages('GET /usage/resources', {
    query: { type },
  })) as Schemas['CurrentUsageDto'][];
  rows.sort((a, b) => (b[SORTS[sort]] ?? -1) - (a[SORTS[sort]] ?? -1));
  if (format !== 'table') return print(format, rows);
  printTable(
    rows,
    [['NAME', (it) => it.name], ['TYPE', (it) => it.type], ...FIGURES],
    'Nothing has been measured in the last two minutes.',
  );
}

async function history(id: string, options: Record<string, string | undefined>, command: Command) {
  const { client, format } = await sessionOf(command);
  const { type, hours, startTime, endTime } = options;
  const query = { type, hours, start_time: startTime, end_time: endTime };
  const { data } = await client.answer('GET /usage/resources/{id}', { path: { id }, query });
  if (format === 'json') return print(format, data);
  const { points } = data as Schemas['UsageHistoryDto'];
  const time: Column<Schemas['UsagePointDto']> = ['TIME', (it) => it.time.replace(':00.000Z', 'Z')];
  printTable(points, [time, ...FIGURES], 'Nothing was measured in that time.');
}

type Line = Schemas['UsageLineDto'];

const usedOf = (used: number, reserved: number) => `${used.toFixed(2)} of ${reserved.toFixed(2)}`;

const RESOURCE: Column<Line>[] = [
  ['NAME', (it) => it.resource_name],
  ['TYPE', (it) => it.resource_type],
];
const AMOUNTS: Column<Line>[] = [
  ['HOURS', (it) => it.instance_hours.toFixed(2)],
  ['VCPU HOURS', (it) => usedOf(it.used_vcpu_hours, it.reserved_vcpu_hours)],
  ['MEMORY GIB HOURS', (it) => usedOf(it.used_memory_gb_hours, it.reserved_memory_gb_hours)],
  ['STORAGE GIB HOURS', (it) => usedOf(it.used_storage_gb_hours, it.reserved_storage_gb_hours)],
  ['USED COST', (it) => it.used_cost.toFixed(4)],
  ['RESERVED COST', (it) => it.reserved_cost.toFixed(4)],
];

interface ReportOptions {
  month?: string;
  months?: string;
  by: string;
  allTenants?: boolean;
  csv?: boolean;
}

async function report({ allTenants, csv, ...query }: ReportOptions, command: Command) {
  const { client, format } = await sessionOf(command);
  const route = `GET ${allTenants ? '/admin' : ''}/usage/report`;
  if (csv) return copyBytes(await client.send(`${route}.csv`, { query }));
  const { lines } = (await client.answer(route, { query })).data as Schemas['UsageReportDto'];
  if (format === 'json') return print(format, lines);
  printTable(
    lines,
    [
      ['MONTH', (it) => it.month],
      ['TENANT', (it) => it.tenant || it.tenant_id],
      ...(query.by === 'resource' ? RESOURCE : []),
      ...AMOUNTS,
    ],
    'Nothing was reserved in that time.',
  );
}

export function addTop(program: Command): void {
  program
    .command('top')
    .description('Show what each resource uses now')
    .addOption(
      new Option('--sort <figure>', 'The highest comes first.')
        .choices(Object.keys(SORTS))
        .default('cpu'),
    )
    .option('--type <type>', 'Only this type, such as instance or group.', typeOption)
    .action(top);
}

export function addUsage(program: Command): void {
  const noun = nounOf(program, 'usage');
  noun
    .command('history <resource>')
    .description('Show what a resource has used, even if it has been deleted')
    .option('--hours <number>', 'How far back to go. By default 1.')
    .option('--start-time <time>', 'In place of --hours: an age such as 2d, or a time.', timeOption)
    .option('--end-time <time>', 'By default now.', timeOption)
    .option('--type <type>', 'Tells apart resources that have the same name.', typeOption)
    .action(history);
  noun
    .command('report')
    .description('Show what was reserved and used in each month, at the prices of the types')
    .option('--month <month>', 'The last month, such as 2026-01. By default this one.')
    .option('--months <number>', 'How many months. By default 1.')
    .addOption(
      new Option('--by <what>', 'What each line adds up.')
        .choices(['tenant', 'resource'])
        .default('tenant'),
    )
    .option('--all-tenants', 'For operators.')
    .option('--csv', 'Print CSV, with every amount.')
    .action(report);
}
