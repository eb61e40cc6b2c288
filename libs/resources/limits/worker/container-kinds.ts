import type { Owner } from '#drivers';

// Which limits apply to a container, by the kind in its label.

/** The containers other than instances that have an instance type. */
const OTHER_TYPED = /^(build|database\.server|cluster\.node-.+|pipeline-run\.step\d+)$/;

/** An instance is left out, since its own reconciler limits it and reports the result. */
export const isShapedByLeader = ({ kind }: Owner): boolean => OTHER_TYPED.test(kind);

/** Whether a tenant decides what the container writes. */
export const isTenantWriter = ({ kind }: Owner): boolean =>
  ['instance', 'function-container', 'checkout'].includes(kind) || OTHER_TYPED.test(kind);
