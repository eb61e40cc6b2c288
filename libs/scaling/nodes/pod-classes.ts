// Turns the rules between pods into counters, so that trying a node costs only a few lookups.
import { meetsAll } from './matching.js';
import { HOSTNAME_LABEL } from './cluster-state.js';
import type { SchedulingConstraints, AffinityTerm, Pod } from './cluster-state.js';

/** How many pods of some sort each node or zone has. */
export class TopologyCounter {
  readonly counts = new Map<string, number>();
  total = 0;

  constructor(readonly topologyKey: string) {}
}

/** All the pods that have equal scheduling constraints. */
export interface PodClass {
  constraints: SchedulingConstraints;
  /** The counters that a pod of this class adds to. */
  countsIn: TopologyCounter[];
  /** The pod may go only where each of these counters is below its limit. */
  limits: { counter: TopologyCounter; below: number }[];
  /** The pod may go only where each of these counters is above zero. */
  affinities: TopologyCounter[];
}

export interface ClassifiedPod {
  pod: Pod;
  podClass: PodClass;
}

interface Term extends AffinityTerm {
  /** Counts the pods that the term selects. */
  selected: TopologyCounter;
  /** Counts the pods that have this term as an anti-affinity, if there are any. */
  repelling?: TopologyCounter;
}

const ANY_LABEL = '';

function getOrCreate<V>(known: Map<string, V>, key: string, make: () => V): V {
  const value = known.get(key) ?? make();
  known.set(key, value);
  return value;
}

export function classifyPods(all: Pod[]): ClassifiedPod[] {
  const classes = new Map<string, PodClass>();
  const pods = all.map((pod) => {
    const { constraints } = pod;
    const make = () => ({ constraints, countsIn: [], limits: [], affinities: [] });
    return { pod, podClass: getOrCreate(classes, JSON.stringify(constraints), make) };
  });
  const terms = new Map<string, Term>();
  const claims = new Map<string, TopologyCounter>();
  for (const podClass of classes.values()) addOwnRules(podClass, terms, claims);
  const index = indexOf([...terms.values()]);
  for (const podClass of classes.values()) addOthersRules(podClass, index);
  return pods;
}

function addOwnRules(
  podClass: PodClass,
  terms: Map<string, Term>,
  claims: Map<string, TopologyCounter>,
): void {
  const { affinity = [], antiAffinity = [], claims: own = [] } = podClass.constraints;
  const termOf = (it: AffinityTerm) =>
    getOrCreate(terms, JSON.stringify(it), (): Term => ({
      ...it,
      selected: new TopologyCounter(it.topologyKey),
    }));
  podClass.affinities = affinity.map((it) => termOf(it).selected);
  for (const term of antiAffinity.map(termOf)) {
    podClass.limits.push({ counter: term.selected, below: 1 });
    podClass.countsIn.push((term.repelling ??= new TopologyCounter(term.topologyKey)));
  }
  for (const { name, perNode } of own) {
    const counter = getOrCreate(claims, name, () => new TopologyCounter(HOSTNAME_LABEL));
    podClass.limits.push({ counter, below: perNode });
    podClass.countsIn.push(counter);
  }
}

/**
 * Indexes terms by a label that they require, so that each pod is compared with only a few terms.
 */
function indexOf(terms: Term[]): Map<string, Term[]> {
  const index = new Map<string, Term[]>();
  for (const term of terms) {
    const required = term.selector.find(({ operator }) => operator === 'In');
    const labels = required?.values?.map((value) => `${required.key}=${value}`) ?? [ANY_LABEL];
    for (const label of new Set(labels)) getOrCreate(index, label, () => []).push(term);
  }
  return index;
}

function addOthersRules(podClass: PodClass, index: Map<string, Term[]>): void {
  const { labels = {}, namespace = '' } = podClass.constraints;
  const keys = [ANY_LABEL, ...Object.entries(labels).map(([key, value = '']) => `${key}=${value}`)];
  for (const term of keys.flatMap((key) => index.get(key) ?? [])) {
    if (term.namespaces?.includes(namespace) === false || !meetsAll(labels, term.selector))
      continue;
    podClass.countsIn.push(term.selected);
    if (term.repelling) podClass.limits.push({ counter: term.repelling, below: 1 });
  }
}
