import { Injectable } from '@nestjs/common';
import { assertPermitted, Database, fieldsOf, invalidField, quote } from '#platform';
import { suggestion } from '#text';
import { Faults, keyOf, placeOf, sourceOf } from '../file/entry.js';
import type { Entry, Fields } from '../file/entry.js';
import { AUTOSCALER, inOrderOfKinds, KINDS } from '../file/kinds.js';
import { Stack } from '../stack.entity.js';
import type { StackResource } from '../stack.entity.js';
import { differencesOf } from './differences.js';
import type { Difference } from './differences.js';
import { ResourceClients } from './resource-clients.js';
import { SecretSources } from './secret-sources.js';
import { removalOf } from './step.js';
import type { Step } from './step.js';
import { failureOfUnchanged, hasCondition } from './resource-state.js';

const HIDDEN = '(hidden)';
const NOT_KNOWN_YET = '(not known yet)';
const RETRY = { field: 'rollout', from: 'halted', to: 'tried again' };

export interface Comparison {
  /** Undefined if the resource does not exist. */
  current?: Fields;
  differences: Difference[];
  /** The resource matches its entry, except that its rollout has halted. */
  isRetry?: boolean;
}

export interface Removals {
  /** Removes what has left the file, unless it holds data. */
  prune: boolean;
  /** The names of what holds data, and is to be removed too. */
  deleteData: string[];
}

export const endpointOf = (resource?: Fields): string | undefined =>
  typeof resource?.endpoint === 'string' ? resource.endpoint : undefined;

/** Variables often come from a `.env` file, and a deploy's output often goes to a log. */
function withNamesOnly({ field, from = [], to = [] }: Difference): Difference {
  const [before, after] = [from, to] as string[][];
  const namesOf = (some: string[] = [], others: string[] = []) =>
    some.filter((it) => !others.includes(it)).map((it) => it.replace(/=.*/s, '=…'));
  return { field, from: namesOf(before, after), to: namesOf(after, before) };
}

/** @param owned is what the stack has, if the entry belongs to one. */
export function stepOf(entry: Entry, comparison: Comparison, owned?: StackResource[]): Step {
  const { kind, name } = entry;
  const { current, differences, isRetry } = comparison;
  const isSecret = (field: string) =>
    (kind === 'Secret' && field === 'value') || field.endsWith('-server');
  const shown = differences.map((it) => {
    if (isSecret(it.field)) return { ...it, from: HIDDEN, to: HIDDEN };
    return owned && it.field === 'env' ? withNamesOnly(it) : it;
  });
  const isTakenOver = owned && current && !owned.some(({ id }) => id === current.id);
  return {
    warnings: isTakenOver
      ? [`The stack takes over the ${kind} ${name}, and will delete it with the rest.`]
      : [],
    kind,
    name,
    status: 'PENDING',
    place: placeOf(entry),
    action: !current ? 'create' : isRetry || shown.length > 0 ? 'update' : 'none',
    differences: isRetry ? [RETRY] : shown,
    resourceId: current?.id as string | undefined,
    endpoint: endpointOf(current),
  };
}

export function assertMayTake({ kind, action }: Step): void {
  if (action !== 'none' && action !== 'keep') assertPermitted(KINDS[kind].permissions[action]);
}

/** Compares a stack with what exists. It changes nothing. */
@Injectable()
export class Planner {
  constructor(
    private readonly db: Database,
    private readonly clients: ResourceClients,
    private readonly sources: SecretSources,
  ) {}

  /**
   * Throws a 400 that names each fault's place.
   * @param owner is the stack, which has no resources if it is new.
   */
  async plan(
    entries: Entry[],
    owner?: Pick<Stack, 'name' | 'resources'> & { isIsolated: boolean },
  ) {
    const faults = new Faults();
    const stacks = owner ? await this.db.owned(Stack, 'stack').find() : [];
    const steps: Step[] = [];
    for (const entry of entries) {
      await this.checkOutsideReferences(entry, entries, faults);
      const hasBuild = entry.references.some(({ kind }) => kind === 'Build');
      const fields = hasBuild ? { ...entry.fields, image: NOT_KNOWN_YET } : entry.fields;
      const comparison = await this.compare({ ...entry, fields }, owner?.resources, hasBuild);
      checkChanges(entry, comparison, faults);

      const { id } = comparison.current ?? {};
      const holder = stacks.find(({ resources }) => resources.some((it) => it.id === id));
      if (id && owner && holder?.name !== owner.name && (holder ?? owner.isIsolated)) {
        const whose = holder
          ? `belongs to the stack ${holder.name}`
          : 'exists, and is not of this stack';
        faults.add(entry, [], `The ${entry.kind} ${quote(entry.name)} ${whose}`);
      }
      const step = stepOf(entry, comparison, owner?.resources);
      steps.push({
        ...step,
        ...(step.action === 'none' && failureOfUnchanged(entry.kind, comparison.current)),
      });
    }
    faults.throwIfAny();
    return steps;
  }

  /** @param isUnbuilt the fields that come from a build are not known yet. */
  async compare(entry: Entry, owned: StackResource[] = [], isUnbuilt = false): Promise<Comparison> {
    const { kind } = entry;
    assertPermitted(KINDS[kind].permissions.read);
    let current = kind === 'Build' ? undefined : await this.clients.find(entry);
    if (!current) return { differences: [] };

    let { fields } = entry;
    if (kind === 'Secret' && !sourceOf(entry).api_key) {
      fields = { ...fields, value: (await this.sources.desiredValueOf(entry)) ?? NOT_KNOWN_YET };
      current = { ...current, value: await this.sources.currentValueOf(entry) };
    }
    const ids = new Map<string, unknown>();
    for (const reference of entry.references.filter((it) => it.kind !== 'Build')) {
      ids.set(keyOf(reference), await this.clients.idOf(reference));
    }
    const applied = isUnbuilt ? [] : owned.find((it) => keyOf(it) === keyOf(entry))?.fields;
    const differences = differencesOf({ ...entry, fields }, current, ids, applied);
    return {
      current,
      differences,
      isRetry: differences.length === 0 && hasCondition(current, 'RolloutHalted'),
    };
  }

  /** The steps for what a stack owns and `entries` no longer has. Dependents come first. */
  async removals(owned: StackResource[], entries: Entry[], { prune, deleteData }: Removals) {
    const wanted = new Set(entries.map(keyOf));
    const left = owned.filter((it) => !wanted.has(keyOf(it)));
    const isNamed = (name: string) => (it: { name: string }) =>
      it.name.toLowerCase() === name.toLowerCase();
    const stray = deleteData.find((name) => !left.some(isNamed(name)));
    if (stray !== undefined) {
      const fault = `names ${quote(stray)}, which is not among what has left the stack's file`;
      throw invalidField(
        'delete_data',
        fault +
          suggestion(
            stray,
            left.map(({ name }) => name),
          ).replace(/^ /, '. '),
      );
    }

    const steps: Step[] = [];
    for (const resource of inOrderOfKinds(left).toReversed()) {
      const { kind, id } = resource;
      if (!(await this.clients.find({ kind, name: id }))) continue;
      const { holdsData } = KINDS[kind];
      const isRemoved = deleteData.some((name) => isNamed(name)(resource)) || (prune && !holdsData);
      const reason = holdsData
        ? 'It holds data, so it is deleted only by name.'
        : 'It is deleted only by a prune.';
      steps.push(removalOf(resource, isRemoved ? {} : { action: 'keep', status: 'DONE', reason }));
    }
    return steps;
  }

  /** The steps that delete those of a file's resources that exist, whoever made them. */
  async deletionOf(entries: Entry[]): Promise<Step[]> {
    const steps: Step[] = [];
    for (const entry of entries.filter(({ kind }) => kind !== 'Build').toReversed()) {
      assertPermitted(KINDS[entry.kind].permissions.read);
      const id = (await this.clients.idOf(entry)) as string | undefined;
      if (id) steps.push(removalOf({ ...entry, id }, { place: placeOf(entry) }));
    }
    return steps;
  }

  private async checkOutsideReferences(entry: Entry, entries: Entry[], faults: Faults) {
    const { clone_of: source } = entry.fields;
    const isNew = source && !(await this.clients.idOf(entry));
    const outside = entry.references.filter(
      (it) => !entries.some((own) => keyOf(own) === keyOf(it)),
    );
    if (isNew) outside.push({ kind: 'Database', name: source as string, path: ['clone_of'] });
    for (const reference of outside) {
      const { kind, name, path } = reference;
      // The default VPC is created when it is first needed.
      if (keyOf(reference) === 'Vpc default' || (await this.clients.idOf(reference))) continue;
      const advice = suggestion(
        name,
        entries.filter((it) => it.kind === kind).map((it) => it.name),
      );
      faults.add(
        entry,
        path,
        `names the ${kind} ${quote(name)}, which is neither here nor on the server.${advice}`,
      );
    }
  }
}

function checkChanges(entry: Entry, { current, differences }: Comparison, faults: Faults): void {
  const { kind } = entry;
  if (kind === AUTOSCALER) return;
  if (/^deleting$/i.test(String(current?.status))) {
    faults.add(entry, [], `This ${kind} is being deleted. Try again when it has gone`);
  }
  const { Update } = KINDS[kind];
  for (const { field, from } of differences.filter(
    (it) => !Update || !fieldsOf(Update).has(it.field),
  )) {
    const advice = `Delete the ${kind}, or give this one another name`;
    faults.add(
      entry,
      [field],
      `is ${JSON.stringify(from ?? null)}, and cannot be changed. ${advice}`,
    );
  }
}
