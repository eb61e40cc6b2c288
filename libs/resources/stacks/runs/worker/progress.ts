// Decides what a run does next. All of it is pure.
import { keyOf } from '../../file/entry.js';
import type { Entry } from '../../file/entry.js';
import { KINDS } from '../../file/kinds.js';
import { removalOf } from '../../plan/step.js';
import type { Step } from '../../plan/step.js';
import type { StackRun } from '../run.entity.js';

type Progress = Pick<StackRun, 'steps' | 'waits' | 'stackId'>;

/** What names no VPC is in this one, which the stack may itself define. */
const DEFAULT_VPC = { kind: 'Vpc', name: 'default', isAwaited: false };

const hasFailed = ({ status }: Step) => status === 'FAILED';

/** A run that has failed goes on only with the steps that roll it back. */
const stepsInPlay = ({ steps }: Progress) =>
  steps.some(hasFailed) ? steps.filter(({ isRollback }) => isRollback) : steps;

function isOver({ status, kind, action }: Step, { waits }: Progress): boolean {
  const isAwaited = waits || action === 'delete' || KINDS[kind].isAwaited;
  return status === 'DONE' || status === 'FAILED' || (status === 'ACCEPTED' && !isAwaited);
}

export const unfinishedSteps = (run: Progress): Step[] =>
  stepsInPlay(run).filter((step) => !isOver(step, run));

/** The keys of the builds, and of all that they need. Each entry comes after what it refers to. */
function neededToBuild(entries: Entry[]): Set<string> {
  const needed = new Set<string>();
  for (const entry of entries.toReversed()) {
    if (entry.kind !== 'Build' && !needed.has(keyOf(entry))) continue;
    for (const it of [entry, ...entry.references, DEFAULT_VPC]) needed.add(keyOf(it));
  }
  return needed;
}

function mayStart(step: Step, run: Progress, forBuilds: Set<string>, entry?: Entry): boolean {
  // Deletions come last, and one at a time, since each may free the next.
  if (!entry) return unfinishedSteps(run)[0] === step;
  // Nothing that exists is changed before every build has succeeded, but for what a build needs.
  const isBuilding = ({ kind, status }: Step) => kind === 'Build' && status !== 'DONE';
  const canWait = step.action !== 'create' && !forBuilds.has(keyOf(step));
  if (canWait && run.steps.some(isBuilding)) return false;
  const implied = step.kind === 'Vpc' ? [] : [DEFAULT_VPC];
  return [...entry.references, ...implied].every((reference) => {
    const needed = run.steps.find((it) => it.action !== 'delete' && keyOf(it) === keyOf(reference));
    if (!needed || needed.status === 'DONE') return true;
    if (needed.status === 'PENDING') return false;
    return reference.isAwaited ? isOver(needed, run) : !KINDS[needed.kind].isAwaited;
  });
}

/** The index of a step that can start now. Entries belong to the first steps. */
export function nextStep(run: Progress, entries: Entry[]): number | undefined {
  const inPlay = stepsInPlay(run);
  const forBuilds = neededToBuild(entries);
  const at = run.steps.findIndex(
    (step, at) =>
      step.status === 'PENDING' &&
      inPlay.includes(step) &&
      mayStart(step, run, forBuilds, entries[at]),
  );
  return at < 0 ? undefined : at;
}

const hasChanged = (action: Step['action']) => (step: Step) =>
  step.action === action &&
  step.kind !== 'Build' &&
  step.status !== 'PENDING' &&
  !step.refusalStatus;

/**
 * Resources of no stack would be left with nothing to own them, so a failed run deletes those that
 * it has created. It does not if it has updated any other, which may now need them.
 */
export function rollbackOf({ steps, stackId }: Progress): Step[] {
  const failed = steps.find(hasFailed);
  if (stackId || !failed || failed.action === 'none') return [];
  if (steps.some((it) => it.isRollback) || steps.some(hasChanged('update'))) return [];
  const created = steps.filter(hasChanged('create')).toReversed();
  return created.map((it) =>
    removalOf({ ...it, id: it.resourceId }, { isRollback: true, place: it.place }),
  );
}

/** Why a run has failed, and what it has left. Undefined if it has not failed. */
export function failureOf({ steps }: Progress): string | undefined {
  const failed = steps.find(hasFailed);
  if (!failed) return undefined;
  const rollback = steps.filter(({ isRollback }) => isRollback);
  const isUndone = rollback.length > 0 && !rollback.some(hasFailed);
  const isUntouched = !(['create', 'update', 'delete'] as const).some((it) =>
    steps.some(hasChanged(it)),
  );
  const left = isUndone
    ? 'The resources that had been created are deleted again.'
    : isUntouched
      ? 'Nothing was applied.'
      : 'The changes so far remain. Try again to continue.';
  return `${failed.kind} ${failed.name}: ${failed.reason?.split('\n')[0] ?? 'It has failed.'}\n${left}`;
}
