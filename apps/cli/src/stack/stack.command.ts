import type { Command } from 'commander';
import { printableLine } from '#client';
import { EXIT, Failure } from '../failure.js';
import { sessionOf } from '../remote/session.js';
import { addWaitOptions } from '../remote/waiting.js';
import type { WaitOptions } from '../remote/waiting.js';
import { styled } from '../terminal/layout.js';
import { print, remark } from '../terminal/print.js';
import { confirm } from '../terminal/prompts.js';
import type { Step } from './plan.js';

const MAX_SHOWN = 100;
const HIDDEN = '(hidden)';

const RETRY = { field: 'rollout', from: 'halted', to: 'tried again' };

const MARKS = {
  create: ['green', '+'],
  update: ['yellow', '~'],
  delete: ['red', '-'],
  none: ['gray', '='],
} as const;

interface Options extends WaitOptions {
  file: string;
  dryRun?: boolean;
  yes?: boolean;
}

interface Report {
  kind: string;
  name: string;
  action: keyof typeof MARKS;
  differences?: Step['differences'];
  endpoint?: unknown;
}

/** These are loaded on demand, so that no other command waits for the YAML parser. */
const load = async () => ({
  ...(await import('./read-stack.js')),
  ...(await import('./plan.js')),
  ...(await import('./apply.js')),
});

function reportOf({ entry: { kind, name }, current, differences, isRetry }: Step): Report {
  if (isRetry) return { kind, name, action: 'update', differences: [RETRY] };
  const action = !current ? 'create' : differences.length > 0 ? 'update' : 'none';
  const isSecret = (field: string) =>
    (kind === 'Secret' && field === 'value') || field.endsWith('-server');
  const shown = differences.map((it) =>
    isSecret(it.field) ? { ...it, from: HIDDEN, to: HIDDEN } : it,
  );
  return { kind, name, action, differences: shown };
}

/** Formats a change. Long values are cut to the part where they begin to differ. */
function formatChange(from: unknown, to: unknown): string {
  const [one = '', other = ''] = [from, to].map((it) =>
    it === undefined ? '(none)' : JSON.stringify(it),
  );
  let start = 0;
  while (start < one.length && one[start] === other[start]) start++;
  start = Math.max(one.length, other.length) > MAX_SHOWN ? Math.max(0, start - MAX_SHOWN / 4) : 0;
  const cut = (text: string) =>
    (start > 0 ? '…' : '') +
    text.slice(start, start + MAX_SHOWN) +
    (text.length > start + MAX_SHOWN ? '…' : '');
  return `${cut(one)} → ${cut(other)}`;
}

function printReport({ kind, name, action, differences = [], endpoint }: Report): void {
  const [colour, mark] = MARKS[action];
  const suffix = typeof endpoint === 'string' ? `, at ${endpoint}` : '';
  console.log(`${styled(colour, mark)} ${kind} ${printableLine(name + suffix)}`);
  for (const { field, from, to } of differences)
    console.log(printableLine(`    ${field}: ${formatChange(from, to)}`));
}

async function apply(options: Options, command: Command): Promise<void> {
  const { readStack, planStack, failuresAmong, Applier } = await load();
  const entries = await readStack(options.file);
  const { client, format } = await sessionOf(command);
  const steps = await planStack(client, entries);
  const applier = new Applier(client, options);
  const reports: Report[] = [];
  for (const step of steps) {
    const resource = options.dryRun ? step.current : await applier.apply(step);
    const report = { ...reportOf(step), endpoint: resource?.endpoint };
    reports.push(report);
    if (format === 'table') printReport(report);
  }
  if (format !== 'table') print(format, reports);
  const failures = await failuresAmong(client, steps);
  if (failures.length > 0) throw new Failure(failures.join('\n'), EXIT.failed);
  if (format !== 'table') return;
  const count = (action: string) => reports.filter((it) => it.action === action).length;
  const created = count('create');
  const updated = count('update');
  if (created + updated === 0) remark('Nothing to change.');
  else if (options.dryRun)
    remark(`${created} to create and ${updated} to update. Nothing was applied.`);
  else remark(`${created} created and ${updated} updated.`);
}

async function destroy(options: Options, command: Command): Promise<void> {
  const { readStack, find, Applier } = await load();
  const entries = (await readStack(options.file)).toReversed();
  const { client, format } = await sessionOf(command);
  const found = await Promise.all(entries.map((entry) => find(client, entry)));
  const existing = entries.filter((_, at) => found[at]);
  const names = existing.map(({ kind, name }) => `${kind} ${name}`).join(', ');
  if (existing.length === 0) remark("None of the stack's resources exists.");
  else await confirm(`Delete ${names}, with all their data?`, options.yes);

  const applier = new Applier(client, options);
  const reports = existing.map(({ kind, name }): Report => ({ kind, name, action: 'delete' }));
  for (const [at, entry] of existing.entries()) {
    await applier.delete(entry);
    if (format === 'table' && reports[at]) printReport(reports[at]);
  }
  if (format !== 'table') print(format, reports);
}

export function addStack(program: Command): void {
  const withFile = (name: string) =>
    addWaitOptions(
      program
        .command(name)
        .requiredOption('-f, --file <file>', 'A stack file, or - for standard input.'),
    );
  withFile('apply')
    .description('Make or change the resources of a stack file')
    .option('--dry-run', 'Show the difference, and change nothing.')
    .action(apply);
  withFile('delete')
    .description('Delete the resources of a stack file')
    .option('-y, --yes', 'Do not ask first.')
    .action(destroy);
}
