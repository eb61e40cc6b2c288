import { MAX_COUNT } from '../spec.js';
import type { Behavior, RatePolicy, Rules, Spec } from '../spec.js';
import type { History, ScalingInput } from './scaling-input.js';

/** A rule that changed the count on its way from recommendation to decision. */
export interface Adjustment {
  replicas: number;
  reason: string;
  message: string;
}

/** Without `behavior`, one step can at most double the count, or raise it to this number. */
const SCALE_UP_LIMIT_MINIMUM = 4;

/** Applies the stabilization windows. Returns undefined if they change nothing. */
export function stabilize(
  recommended: number,
  behavior: Behavior | undefined,
  { count, settings }: ScalingInput,
  { recommendations }: History,
): Adjustment | undefined {
  const upWindow = behavior?.scaleUp.stabilizationWindowSeconds ?? 0;
  const downWindow =
    behavior?.scaleDown.stabilizationWindowSeconds ?? settings.downscaleStabilizationSeconds;
  let lowest = recommended;
  let highest = recommended;
  for (const { secondsAgo, replicas } of recommendations) {
    if (secondsAgo < upWindow) lowest = Math.min(lowest, replicas);
    if (behavior ? secondsAgo < downWindow : secondsAgo <= downWindow) {
      highest = Math.max(highest, replicas);
    }
  }
  const replicas = behavior ? Math.min(Math.max(count, lowest), highest) : highest;
  if (replicas === recommended) return undefined;

  const [reason, window, asked] =
    replicas < recommended
      ? ['ScaleUpStabilized', upWindow, `lowest recommendation was ${lowest}`]
      : ['ScaleDownStabilized', downWindow, `highest recommendation was ${highest}`];
  const message = `In the last ${window} s the ${asked}, which holds the count at ${replicas}.`;
  return { replicas, reason, message };
}

/** Applies the bounds and the rate policies. Returns undefined if they change nothing. */
export function limit(
  wanted: number,
  { minReplicas: min, maxReplicas: max, behavior }: Spec,
  count: number,
  history: History,
): Adjustment | undefined {
  const adjustment = (replicas: number, reason: string, rule: string) => {
    return { replicas, reason, message: `${rule}, so the count is ${replicas} and not ${wanted}.` };
  };
  if (wanted > count) {
    const rate = behavior
      ? allowance(behavior.scaleUp, 'up', count, history)
      : {
          replicas: Math.max(2 * count, SCALE_UP_LIMIT_MINIMUM),
          rule: `One step at most doubles the count, or takes it to ${SCALE_UP_LIMIT_MINIMUM}`,
        };
    if (wanted <= Math.min(rate.replicas, max)) return undefined;
    return rate.replicas < max
      ? adjustment(rate.replicas, 'ScaleUpLimit', rate.rule)
      : adjustment(max, 'TooManyReplicas', `The maximum is ${max}`);
  }
  const rate = behavior && allowance(behavior.scaleDown, 'down', count, history);
  if (wanted >= Math.max(rate?.replicas ?? 0, min)) return undefined;
  return rate && rate.replicas > min
    ? adjustment(rate.replicas, 'ScaleDownLimit', rate.rule)
    : adjustment(min, 'TooFewReplicas', `The minimum is ${min}`);
}

/** The furthest count that the policies of one direction allow now. */
function allowance(
  rules: Rules,
  direction: 'up' | 'down',
  count: number,
  { scaleEvents }: History,
) {
  if (rules.selectPolicy === 'Disabled') {
    return { replicas: count, rule: `Scaling ${direction} is disabled` };
  }
  const sign = direction === 'up' ? 1 : -1;
  const reach = ({ type, value, periodSeconds }: RatePolicy) => {
    const recent = scaleEvents.filter(({ secondsAgo }) => secondsAgo < periodSeconds);
    const base = recent.reduce((before, { change }) => before - change, count);
    if (type === 'Pods') return base + sign * value;
    return (direction === 'up' ? Math.ceil : Math.trunc)(base * (1 + (sign * value) / 100));
  };
  const preference = sign * (rules.selectPolicy === 'Max' ? 1 : -1);
  const chosen = rules.policies
    .map((policy) => ({ ...policy, reach: reach(policy) }))
    .reduce((best, it) => (preference * (it.reach - best.reach) > 0 ? it : best));

  const isReversed = sign * (chosen.reach - count) < 0;
  const step = `${chosen.value}${chosen.type === 'Percent' ? '%' : ''}`;
  return {
    replicas: isReversed ? count : Math.min(chosen.reach, MAX_COUNT),
    rule: `The group may scale ${direction} by ${step} in ${chosen.periodSeconds} s`,
  };
}
