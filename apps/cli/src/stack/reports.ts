// Prints the steps of a plan or a run.
import { printableLine } from '#client';
import type { Schemas } from '#client';
import { styled } from '../terminal/layout.js';

export type Step = Schemas['StackStepDto'];

const MAX_SHOWN = 100;

const MARKS = {
  create: ['green', '+'],
  update: ['yellow', '~'],
  delete: ['red', '-'],
  none: ['gray', '='],
  keep: ['gray', '?'],
} as const;

const parsed = (json?: string): unknown => json && JSON.parse(json);

/** A step as `--output json` shows it. */
export const reportOf = ({ kind, name, action, differences, endpoint }: Step) => ({
  kind,
  name,
  action,
  endpoint,
  differences:
    action === 'delete'
      ? undefined
      : differences.map(({ field, from, to }) => ({ field, from: parsed(from), to: parsed(to) })),
});

/** Long values are cut to the part where they begin to differ. */
function formatChange(one = '(none)', other = '(none)'): string {
  let start = 0;
  while (start < one.length && one[start] === other[start]) start++;
  start = Math.max(one.length, other.length) > MAX_SHOWN ? Math.max(0, start - MAX_SHOWN / 4) : 0;
  const cut = (text: string) =>
    (start > 0 ? '…' : '') +
    text.slice(start, start + MAX_SHOWN) +
    (text.length > start + MAX_SHOWN ? '…' : '');
  return `${cut(one)} → ${cut(other)}`;
}

export function formatStep({ kind, name, action, differences, endpoint }: Step): string {
  const [colour, mark] = MARKS[action];
  const suffix =
    action === 'keep' ? ' has left the file, and stays' : endpoint ? `, at ${endpoint}` : '';
  return [
    `${styled(colour, mark)} ${kind} ${printableLine(name + suffix)}`,
    ...differences.map(({ field, from, to }) =>
      printableLine(`    ${field}: ${formatChange(from, to)}`),
    ),
  ].join('\n');
}

export function summaryOf(all: Step[], isPlan: boolean): string {
  const steps = all.filter(({ kind }) => kind !== 'Build');
  const [created, updated, deleted, kept] = ['create', 'update', 'delete', 'keep'].map(
    (action) => steps.filter((it) => it.action === action).length,
  );
  const changes = isPlan
    ? `${created} to create and ${updated} to update${deleted ? `, and ${deleted} to delete` : ''}. Nothing was applied.`
    : `${created} created and ${updated} updated${deleted ? `, and ${deleted} deleted` : ''}.`;
  const advice =
    '\n--prune deletes what has left the file, and --delete-data NAME what holds data.';
  return (created || updated || deleted ? changes : 'Nothing to change.') + (kept ? advice : '');
}
