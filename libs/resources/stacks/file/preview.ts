// What a stack becomes as the preview of a pull request.
import { keyOf, parentAt, sourceOf } from './entry.js';
import type { Entry, Fields, Reference } from './entry.js';
import { AUTOSCALER } from './kinds.js';
import type { KindName } from './kinds.js';
import { autoscalerIn, referencesIn } from './read-document.js';
import { schemaOf } from './schemas.js';

/** These would act on the world outside the preview, or keep it awake. */
const LEFT_OUT: KindName[] = ['CronJob', 'Pipeline', AUTOSCALER];
/** So high that one member is always enough. */
const REQUESTS_PER_MEMBER = 1000;

export interface PreviewSettings {
  /** False for code from a fork that no member has allowed. */
  isTrusted: boolean;
  sleepAfterSeconds: number;
}

const sleeperOf = ({ name, at }: Entry, { sleepAfterSeconds }: PreviewSettings): Entry =>
  autoscalerIn(
    {
      apiVersion: 'autoscaling/v2',
      kind: AUTOSCALER,
      spec: {
        scaleTargetRef: { kind: 'Deployment', name },
        minReplicas: 0,
        maxReplicas: 1,
        metrics: [
          {
            type: 'External',
            external: {
              metric: { name: 'requests_per_second' },
              target: { type: 'AverageValue', averageValue: REQUESTS_PER_MEMBER },
            },
          },
        ],
        behavior: { scaleDown: { stabilizationWindowSeconds: sleepAfterSeconds } },
      },
    },
    at,
  );

/** Only names at or under the preview's own are kept. Failing those, the first host becomes it. */
function withOwnDomains(entries: Entry[], address: string): Entry[] {
  const domains = entries.filter(({ kind }) => kind === 'Domain');
  const hostOf = ({ fields }: Entry) => String(fields.host).toLowerCase();
  const isOwn = (domain: Entry) => `.${hostOf(domain)}`.endsWith(`.${address}`);
  const [first] = domains;
  if (first && !domains.some(isOwn)) {
    for (const { fields } of domains.filter((it) => hostOf(it) === hostOf(first)))
      fields.host = address;
  }
  return entries.filter((it) => it.kind !== 'Domain' || isOwn(it));
}

/** Removes the item of a list that holds the reference, or else its field. */
function dropReference(fields: Fields, { path }: Reference): void {
  const end = path.findLastIndex((it) => typeof it === 'number');
  const held = end < 0 ? path : path.slice(0, end + 1);
  const parent = parentAt(fields, held);
  const key = held.at(-1) ?? '';
  if (Array.isArray(parent)) parent.splice(Number(key), 1);
  else if (parent) parent[key] = undefined;
}

/** Leaves nothing that leads to a secret, to data, or to any resource outside the preview. */
function untrusted(entries: Entry[]): Entry[] {
  const all = new Set(entries.map(keyOf));
  const isOwnLogin = (it: Entry) =>
    !sourceOf(it).api_key &&
    it.references.length > 0 &&
    it.references.every((to) => all.has(keyOf(to)));
  const kept = entries.filter((it) => it.kind !== 'Secret' || isOwnLogin(it));
  const own = new Set([...kept.map(keyOf), 'Vpc default']);

  return kept.map((entry) => {
    const fields: Fields = {
      ...structuredClone(entry.fields),
      registry_auth: undefined,
      clone_of: undefined,
    };
    if (entry.kind === 'Build') fields.no_stored_images = true;
    const outside = entry.references.filter((it) => !own.has(keyOf(it)));
    // From the end, so that the indexes of the others stay right.
    for (const reference of outside.toReversed()) dropReference(fields, reference);
    const implied = entry.references.filter(({ kind, isAwaited }) => kind === 'Build' || isAwaited);
    return {
      ...entry,
      fields,
      references: [...referencesIn(fields, schemaOf(entry.kind)), ...implied],
    };
  });
}

/** Each group has one member, and one with a load balancer sleeps when it gets no requests. */
export function asPreview(given: Entry[], address: string, settings: PreviewSettings): Entry[] {
  const wanted = withOwnDomains(
    given.filter(({ kind }) => !LEFT_OUT.includes(kind)),
    address,
  );
  const entries = settings.isTrusted ? wanted : untrusted(wanted);
  const groups = entries.filter(({ kind }) => kind === 'ScalingGroup');
  for (const group of groups) {
    Object.assign(group.fields, { min_instances: 0, max_instances: 1, desired_count: 1 });
    // Each push wakes the group, so that the new code is seen to start.
    group.setOnce = [];
  }
  const served = groups.filter(({ fields }) => fields.load_balancer_id);
  return [...entries, ...served.map((group) => sleeperOf(group, settings))];
}
