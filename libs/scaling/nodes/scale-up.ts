import type { Bin } from './bin.js';
import { Board, firstFit, largestFirst } from './board.js';
import type { Kind, Piece } from './kinds.js';
import { misfitsOf } from './misfits.js';
import type { Misfit } from './misfits.js';
import { GROUP_LABEL } from './scene.js';
import type { ClusterScene, Expander, GroupFacts } from './scene.js';

/** Groups that differ only in these are grown in step. */
const IGNORED_LABELS = [GROUP_LABEL, 'topology.kubernetes.io/zone'];

export interface Addition {
  group: string;
  nodes: number;
  /** The names of the work that they are for. */
  work: string[];
  reason: string;
}

export interface ScaleUp {
  additions: Addition[];
  misfits: Misfit[];
  /** Pending work that nodes which exist, or are starting, will take. */
  awaited: number;
}

/** What one set of similar groups could do for the pending work. */
interface Option {
  pool: GroupFacts[];
  nodes: { group: GroupFacts; bin: Bin; pieces: Piece[] }[];
  left: Piece[];
  /** The unused share of the new nodes' CPU and memory, on average. */
  waste: number;
  /** For each piece that it places. */
  price: number;
  priority: number;
}

const CRITERIA: Record<Expander, (option: Option) => number> = {
  least_waste: ({ waste }) => waste,
  price: ({ price }) => price,
  priority: ({ priority }) => -priority,
};

export function planScaleUp(scene: ClusterScene, expander: Expander): ScaleUp {
  const board = new Board(scene);
  const snagged = board.pending.filter(({ work }) => work.snag);
  const wanting = board.pending.filter(({ work }) => !work.snag);
  const bins = [
    ...board.schedulable,
    ...scene.groups.flatMap((it) => Array.from({ length: it.starting }, () => board.newNode(it))),
  ];
  const measure = (scene.groups[0]?.shape ?? scene.nodes[0])?.allocatable;
  let left = measure ? firstFit(largestFirst(wanting, measure), bins) : wanting;
  // The scheduler has seen these nodes too, so it goes by a rule that the planner does not know.
  const refused = board.schedulable
    .flatMap(({ pieces }) => pieces)
    .filter(({ work }) => work.refusal && work.node === undefined);
  const awaited = wanting.length - left.length - refused.length;

  const sizes = new Map(scene.groups.map((group) => [group, group.size]));
  const additions: Addition[] = [];
  let pools = poolsOf(scene.groups, expander);
  while (left.length > 0) {
    const options = pools.flatMap((pool) => optionOf(board, pool, left, sizes) ?? []);
    const [best, next] = options.sort((a, b) => compare(a, b, expander));
    if (!best) break;
    for (const { group, bin, pieces } of best.nodes) {
      for (const piece of pieces) bin.put(piece);
      sizes.set(group, (sizes.get(group) ?? 0) + 1);
    }
    additions.push(...additionsOf(best, next, expander));
    left = best.left;
    pools = options.filter((option) => option !== best).map(({ pool }) => pool);
  }
  return {
    additions,
    awaited,
    misfits: misfitsOf(board, [...snagged, ...refused.map(asSnagged), ...left], sizes),
  };
}

const asSnagged = ({ work, kind }: Piece): Piece => ({
  kind,
  work: {
    ...work,
    snag: `would fit on a node that exists, but its scheduler says: ${work.refusal ?? ''}`,
  },
});

function poolsOf(groups: GroupFacts[], expander: Expander): GroupFacts[][] {
  const pools = new Map<string, GroupFacts[]>();
  for (const group of groups.filter(({ backoff }) => !backoff)) {
    const { allocatable, labels, taints } = group.shape;
    const telling = Object.entries(labels).filter(([key]) => !IGNORED_LABELS.includes(key));
    const rank = expander === 'priority' && group.priority;
    const likeness = JSON.stringify([allocatable, telling.sort(), taints, group.price, rank]);
    pools.set(likeness, [...(pools.get(likeness) ?? []), group]);
  }
  return [...pools.values()];
}

/** Undefined if it can take nothing. The board is left as it was. */
function optionOf(
  board: Board,
  pool: GroupFacts[],
  pieces: Piece[],
  sizesBefore: Map<GroupFacts, number>,
): Option | undefined {
  const members = pool.map((group) => ({ group, size: sizesBefore.get(group) ?? 0 }));
  const opened: { group: GroupFacts; bin: Bin }[] = [];
  const open = (kind: Kind) => {
    for (const member of members.sort((a, b) => a.size - b.size)) {
      if (member.size >= member.group.max) continue;
      const bin = board.newNode(member.group);
      if (bin.accepts(kind)) {
        member.size++;
        opened.push({ group: member.group, bin });
        return bin;
      }
      bin.empty();
    }
    return undefined;
  };
  const [{ shape, price, priority }] = pool as [GroupFacts];
  const { milliCpus, memoryBytes } = shape.allocatable;
  const left = firstFit(largestFirst(pieces, shape.allocatable), [], open);
  if (opened.length === 0) return undefined;

  const unused = opened.reduce(
    (sum, { bin }) => sum + bin.milliCpus / milliCpus + bin.memoryBytes / memoryBytes,
    0,
  );
  return {
    pool,
    left,
    priority,
    waste: unused / (2 * opened.length),
    price: (price * opened.length) / (pieces.length - left.length),
    nodes: opened.map(({ group, bin }) => ({ group, bin, pieces: bin.empty() })),
  };
}

function compare(a: Option, b: Option, expander: Expander): number {
  const by = (criterion: (option: Option) => number) =>
    Math.round((criterion(a) - criterion(b)) * 1e9);
  return by(CRITERIA[expander]) || by(CRITERIA.least_waste) || by(({ nodes }) => nodes.length);
}

function additionsOf(best: Option, next: Option | undefined, expander: Expander): Addition[] {
  const names = ({ pool }: Option) => pool.map(({ name }) => name).join(' and ');
  const merit = ({ waste, price, priority }: Option) =>
    ({
      least_waste: `would leave ${Math.round(waste * 100)}% unused`,
      price: `would cost ${price.toPrecision(2)} an hour for each`,
      priority: `has priority ${priority}`,
    })[expander];
  const choice = next
    ? `It ${merit(best)}, and ${names(next)} ${merit(next)}.`
    : 'No other kind of node can take them.';
  const balance = best.pool.length > 1 ? ` ${names(best)} are alike, and grow in step.` : '';

  return best.pool.flatMap((group) => {
    const nodes = best.nodes.filter((node) => node.group === group);
    const pieces = nodes.flatMap((node) => node.pieces.filter(({ work }) => !work.isDaemon));
    const work = pieces.map((piece) => piece.work.name);
    const reason = `${work.length} pending, such as ${work[0] ?? ''}, need ${nodes.length} more in ${group.name}. ${choice}${balance}`;
    return nodes.length > 0 ? [{ group: group.name, nodes: nodes.length, work, reason }] : [];
  });
}
