import { milliOf, numberOf, saturated } from '../quantity.js';
import type { Milli } from '../quantity.js';
import { keyOf, matches } from '../spec.js';
import type { Source } from '../spec.js';
import { formatNumber, countFor, isWithin, replicasIn, WITHIN_TOLERANCE } from './proposal.js';
import type { Failure, Proposal, Tolerance } from './proposal.js';
import { countOf } from './scaling-input.js';
import type { ScalingInput } from './scaling-input.js';

function valueOf(source: Source, input: ScalingInput): Milli | undefined {
  const { name, selector, object } = source;
  if (input.totals) return input.totals.get(keyOf(source));
  if (object) {
    return input.objects.find(
      (it) => it.metric === name && it.kind === object.kind && it.name === object.name,
    )?.value;
  }
  const series = input.externals.filter((it) => it.metric === name && matches(selector, it.labels));
  if (series.length === 0) return undefined;
  return saturated(series.reduce((sum, { value }) => sum + value, 0n));
}

/**
 * Proposes a count for an Object or External metric, which has one value for the whole workload.
 */
export function proposeOverall(
  source: Source,
  input: ScalingInput,
  tolerance: Tolerance,
): Proposal | Failure {
  const { target } = source;
  const { count } = input;
  const usage = valueOf(source, input);
  if (usage === undefined) return { failure: 'there is no sample of it' };
  if (target.type === 'Utilization') return { failure: 'it takes a value as its target' };
  const total = numberOf(usage);

  if (target.type === 'AverageValue') {
    const each = milliOf(target.averageValue);
    const demand = Number(usage) / Number(each);
    const ratio = Number(usage) / (Number(each) * count);
    const measured = { ratio, total, demand, value: total / count, isPartial: false };
    if (isWithin(ratio, tolerance))
      return { ...measured, replicas: count, because: WITHIN_TOLERANCE };
    const because = `${formatNumber(total)} ÷ ${formatNumber(numberOf(each))}`;
    return { ...measured, replicas: countFor(demand), because };
  }

  const ratio = Number(usage) / Number(milliOf(target.value));
  const ready = countOf(input.replicas.filter((it) => it.phase === 'Running' && it.isReady));
  const demand = count === 0 ? ratio : ratio * ready;
  const measured = { ratio, total, demand, value: total, isPartial: false };
  if (count === 0)
    return { ...measured, replicas: countFor(ratio), because: 'the group starts from zero' };
  if (isWithin(ratio, tolerance))
    return { ...measured, replicas: count, because: WITHIN_TOLERANCE };
  if (input.replicas.length === 0) return { failure: 'there is no replica to count' };
  return {
    ...measured,
    replicas: countFor(demand),
    because: `${formatNumber(ratio)} × ${replicasIn(ready)}`,
  };
}
