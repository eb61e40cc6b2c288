import { MAX_COUNT } from '../spec.js';

/** How far a ratio may be below and above 1 without a change. */
export interface Tolerance {
  down: number;
  up: number;
}

/** What one metric asks for. */
export interface Proposal {
  replicas: number;
  /** The ratio of the metric's current value to its target. */
  ratio: number;
  /** The current value, in the target's terms. It is not finite for an average over no replicas. */
  value: number;
  /** The sum over all replicas, in the metric's own unit. */
  total: number;
  /** How many replicas, fractions included, would bring the metric to its target. */
  demand: number;
  /** Some replicas have no sample. */
  isPartial: boolean;
  /** How the count follows from the value, as the end of a sentence. */
  because: string;
}

/** A metric has no usable sample. */
export interface Failure {
  failure: string;
}

export const isWithin = (ratio: number, { down, up }: Tolerance): boolean =>
  1 - down <= ratio && ratio <= 1 + up;

export const countFor = (exact: number): number =>
  Math.min(Math.max(Math.ceil(exact), 0), MAX_COUNT);

export const WITHIN_TOLERANCE = 'that is within the tolerance';

/** Formats a number for a sentence. */
export const formatNumber = (value: number): string => `${Number(value.toFixed(3))}`;

export const replicasIn = (count: number): string => `${count} replica${count === 1 ? '' : 's'}`;
