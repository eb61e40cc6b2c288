import { MAX_COUNT, MAX_WINDOW_SECONDS } from '../spec.js';
import type { Behavior, RatePolicy, Rules } from '../spec.js';
import type { ManifestField } from './manifest-field.js';

const MAX_POLICIES = 32;
const MAX_PERIOD_SECONDS = 1800;

const DEFAULTS: Behavior = {
  scaleUp: {
    stabilizationWindowSeconds: 0,
    selectPolicy: 'Max',
    policies: [
      { type: 'Pods', value: 4, periodSeconds: 15 },
      { type: 'Percent', value: 100, periodSeconds: 15 },
    ],
  },
  scaleDown: {
    selectPolicy: 'Max',
    policies: [{ type: 'Percent', value: 100, periodSeconds: 15 }],
  },
};

export function readBehavior(field: ManifestField): Behavior {
  const { scaleUp, scaleDown } = field.fields('scaleUp', 'scaleDown');
  return {
    scaleUp: readRules(scaleUp, DEFAULTS.scaleUp),
    scaleDown: readRules(scaleDown, DEFAULTS.scaleDown),
  };
}

function readRules(field: ManifestField, defaults: Rules): Rules {
  if (!field.isSet) return { ...defaults };
  const it = field.fields('stabilizationWindowSeconds', 'selectPolicy', 'policies', 'tolerance');
  const policies = it.policies.optional((list) => list.list(MAX_POLICIES).map(readPolicy));
  if (policies?.length === 0) it.policies.refuse('must have at least one policy, or be left out');
  return {
    stabilizationWindowSeconds:
      it.stabilizationWindowSeconds.optional((window) => window.integer(0, MAX_WINDOW_SECONDS)) ??
      defaults.stabilizationWindowSeconds,
    selectPolicy:
      it.selectPolicy.optional((word) => word.oneOf('Max', 'Min', 'Disabled')) ??
      defaults.selectPolicy,
    policies: policies ?? defaults.policies,
    tolerance: it.tolerance.optional((tolerance) => tolerance.quantity({ mayBeZero: true })),
  };
}

function readPolicy(field: ManifestField): RatePolicy {
  const { type, value, periodSeconds } = field.fields('type', 'value', 'periodSeconds');
  return {
    type: type.oneOf('Pods', 'Percent'),
    value: value.integer(1, MAX_COUNT),
    periodSeconds: periodSeconds.integer(1, MAX_PERIOD_SECONDS),
  };
}
