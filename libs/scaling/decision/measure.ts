import { isPerReplica, keyOf, sourceOf } from '../spec.js';
import type { Metric, Source } from '../spec.js';
import { proposeOverall } from './whole-workload-metrics.js';
import { proposePerReplica } from './per-replica-metrics.js';
import { formatNumber, replicasIn } from './proposal.js';
import type { Proposal, Tolerance } from './proposal.js';
import type { ScalingInput } from './scaling-input.js';

/** The result for one metric. */
export interface Measurement {
  type: Metric['type'];
  key: string;
  source: Source;
  /** Undefined if the metric has no usable sample. */
  proposal?: Proposal;
  /** The result, as a sentence. */
  message: string;
}

export function measure(metric: Metric, input: ScalingInput, tolerance: Tolerance): Measurement {
  const source = sourceOf(metric);
  const about = { type: metric.type, key: keyOf(source), source };
  const propose = isPerReplica(source) ? proposePerReplica : proposeOverall;
  const proposal = propose(source, input, tolerance);
  if ('failure' in proposal) {
    const why = input.gaps?.get(about.key) ?? proposal.failure;
    return { ...about, message: `${about.key} cannot be used: ${why}.` };
  }
  const asks = `so it asks for ${replicasIn(proposal.replicas)} (${proposal.because})`;
  return {
    ...about,
    proposal,
    message: `${about.key} is ${describeValue(source, proposal)}, ${asks}.`,
  };
}

function describeValue(source: Source, { value, total }: Proposal): string {
  const { target } = source;
  if (target.type === 'Utilization') {
    return `at ${value}% of the requests against a target of ${target.averageUtilization}%`;
  }
  if (target.type === 'Value') return `${formatNumber(value)} against a target of ${target.value}`;
  const current = isPerReplica(source)
    ? `${formatNumber(value)} on average`
    : `${formatNumber(total)} in all`;
  return `${current} against a target of ${target.averageValue} for each replica`;
}
