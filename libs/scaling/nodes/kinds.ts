// Turns the rules between pieces of work into counters, so that trying a node costs a few look-ups.
import { meetsAll } from './matching.js';
import { HOSTNAME_LABEL } from './scene.js';
import type { WorkDemands, Neighbours, Work } from './scene.js';

/** How much work of some sort each node or zone has. */
export class UsageCounter {
  readonly counts = new Map<string, number>();
  total = 0;

  constructor(readonly topologyKey: string) {}
}

/** All work with equal demands. */
export interface Kind {
  demands: WorkDemands;
  /** The tallies that it counts in. */
  marks: UsageCounter[];
  /** It may go only where each of these is below its limit. */
  limits: { tally: UsageCounter; below: number }[];
  /** It may go only where each of these is above zero. */
  needs: UsageCounter[];
}

export interface Piece {
  work: Work;
  kind: Kind;
}

interface Term extends Neighbours {
  /** The work that it names. */
  named: UsageCounter;
  /** The work that keeps that away, if any does. */
  averse?: UsageCounter;
}

const ANY_LABEL = '';

function remembered<V>(known: Map<string, V>, key: string, make: () => V): V {
  const value = known.get(key) ?? make();
  known.set(key, value);
  return value;
}

export function piecesOf(all: Work[]): Piece[] {
  const kinds = new Map<string, Kind>();
  const pieces = all.map((work) => {
    const { demands } = work;
    const make = () => ({ demands, marks: [], limits: [], needs: [] });
    return { work, kind: remembered(kinds, JSON.stringify(demands), make) };
  });
  const terms = new Map<string, Term>();
  const claims = new Map<string, UsageCounter>();
  for (const kind of kinds.values()) addOwnRules(kind, terms, claims);
  const index = indexOf([...terms.values()]);
  for (const kind of kinds.values()) addOthersRules(kind, index);
  return pieces;
}

function addOwnRules(
  kind: Kind,
  terms: Map<string, Term>,
  claims: Map<string, UsageCounter>,
): void {
  const { affinity = [], antiAffinity = [], claims: own = [] } = kind.demands;
  const termOf = (it: Neighbours) =>
    remembered(terms, JSON.stringify(it), (): Term => ({
      ...it,
      named: new UsageCounter(it.topologyKey),
    }));
  kind.needs = affinity.map((it) => termOf(it).named);
  for (const term of antiAffinity.map(termOf)) {
    kind.limits.push({ tally: term.named, below: 1 });
    kind.marks.push((term.averse ??= new UsageCounter(term.topologyKey)));
  }
  for (const { name, perNode } of own) {
    const tally = remembered(claims, name, () => new UsageCounter(HOSTNAME_LABEL));
    kind.limits.push({ tally, below: perNode });
    kind.marks.push(tally);
  }
}

/** By a label that a term requires, so that work is held against few terms. */
function indexOf(terms: Term[]): Map<string, Term[]> {
  const index = new Map<string, Term[]>();
  for (const term of terms) {
    const required = term.selector.find(({ operator }) => operator === 'In');
    const labels = required?.values?.map((value) => `${required.key}=${value}`) ?? [ANY_LABEL];
    for (const label of new Set(labels)) remembered(index, label, () => []).push(term);
  }
  return index;
}

function addOthersRules(kind: Kind, index: Map<string, Term[]>): void {
  const { labels = {}, namespace = '' } = kind.demands;
  const keys = [ANY_LABEL, ...Object.entries(labels).map(([key, value = '']) => `${key}=${value}`)];
  for (const term of keys.flatMap((key) => index.get(key) ?? [])) {
    if (term.namespaces?.includes(namespace) === false || !meetsAll(labels, term.selector))
      continue;
    kind.marks.push(term.named);
    if (term.averse) kind.limits.push({ tally: term.averse, below: 1 });
  }
}
