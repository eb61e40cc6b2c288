import { TOOLBOX, until, WAIT } from './index.js';

let names = 0;

/** A group, with the calls on it that tests make most. It has settled, or is stuck. */
export async function newGroup(user, fields, headers = WAIT) {
  const usual = { image: TOOLBOX, max_instances: 4, desired_count: 0, min_ready_seconds: 1 };
  const request = { name: `group-${++names}`, cpu_limit: 0.5, ...usual, ...fields };
  const group = await user.post('/autoscaling/groups', request, headers);
  const path = `/autoscaling/groups/${group.id}`;
  return {
    ...group,
    path,
    get: () => user.get(path),
    change: (edits, how = WAIT) => user.patch(path, edits, how),
    until: (expected, options) => until(user, path, expected, options),
    members: () => user.get(`${path}/members`),
    revisions: () => user.get(`${path}/revisions`),
    run: (cmd, more, how = WAIT) => user.post(`${path}/jobs`, { cmd, ...more }, how),
    outputOf: ({ id }) => user.get(`/jobs/${id}/logs`),
    decisions: () => user.get(`${path}/decisions`),
    autoscale: (spec, annotations) => user.put(`${path}/autoscaler`, manifestOf(spec, annotations)),
    status: (status) => until(user, `${path}/autoscaler`, { status }),
    addPolicy: (policy) => user.post(`${path}/policies`, { name: `policy-${++names}`, ...policy }),
    delete: () => user.delete(path, undefined, WAIT),
  };
}

export const manifestOf = (spec, annotations) => ({
  apiVersion: 'autoscaling/v2',
  kind: 'HorizontalPodAutoscaler',
  metadata: { name: 'web', annotations },
  spec: { scaleTargetRef: { kind: 'Deployment', name: 'web' }, maxReplicas: 4, ...spec },
});

const each = (averageValue) => ({ type: 'AverageValue', averageValue });

export const cpu = (averageUtilization) => ({
  type: 'Resource',
  resource: { name: 'cpu', target: { type: 'Utilization', averageUtilization } },
});

export const pods = (name, target, selector) => ({
  type: 'Pods',
  pods: { metric: { name, selector }, target: each(target) },
});

/** @param target for each replica, or a whole target. */
export const external = (name, target, matchLabels) => ({
  type: 'External',
  external: {
    metric: { name, selector: matchLabels && { matchLabels } },
    target: typeof target === 'object' ? target : each(target),
  },
});

export const object = (name, kind, target) => ({
  type: 'Object',
  object: { describedObject: { kind, name: 'front' }, metric: { name }, target: each(target) },
});

/** Follows its metrics without delay, but for `downSeconds`. */
export const eager = (downSeconds = 0) => ({
  scaleUp: { policies: [{ type: 'Pods', value: 1000, periodSeconds: 1 }] },
  scaleDown: { stabilizationWindowSeconds: downSeconds },
});

/** Matches a list of conditions that has this one. */
export const having = (type, more) =>
  expect.arrayContaining([expect.objectContaining({ type, ...more })]);
