import { Injectable } from '@nestjs/common';
import { ApiError, SECOND_MS, validateInput } from '#platform';
import type { BuildDto } from '#resources/builds';
import type { ObservedDto } from '#resources/model';
import type { CreateSecretDto } from '#resources/secrets';
import { keyOf, sourceOf } from '../../file/entry.js';
import type { Entry, Fields } from '../../file/entry.js';
import { AUTOSCALER, KINDS } from '../../file/kinds.js';
import { creationRequestOf, imageNameOf } from '../../file/requests.js';
import { fieldPathsOf, isTemplateField } from '../../plan/differences.js';
import { assertMayTake, endpointOf, Planner, stepOf } from '../../plan/planner.js';
import type { Comparison } from '../../plan/planner.js';
import { ResourceClients } from '../../plan/resource-clients.js';
import { SecretSources } from '../../plan/secret-sources.js';
import type { Step } from '../../plan/step.js';
import type { StackResource } from '../../stack.entity.js';
import type { StackRun } from '../run.entity.js';
import { ComputeClients } from '../../plan/clients/compute-clients.js';
import {
  describeState,
  failureOfUnchanged,
  hasCondition,
  hasFailed,
} from '../../plan/resource-state.js';

/** For an image that exposes no port. Most servers read theirs from `PORT`. */
const USUAL_PORT = 80;

/** A member that has crashed counts as restarting until it has been ready for a minute. */
const CRASH_PATIENCE_MS = 75 * SECOND_MS;

const adviceOnPort = ({ load_balancer_id: lb, target_port: port }: Fields) =>
  lb && typeof port === 'number'
    ? `\nA member must listen on 0.0.0.0:${port}, its target_port.`
    : '';

/** Takes a run's steps, and looks at how they are going. The caller is the run's author. */
@Injectable()
export class StepActions {
  constructor(
    private readonly clients: ResourceClients,
    private readonly compute: ComputeClients,
    private readonly planner: Planner,
    private readonly sources: SecretSources,
  ) {}

  /**
   * Compares the entry afresh, and makes the change in the caller's transaction. Resolves to the
   * step as it now stands, and to the fields that it has set.
   */
  async apply(run: StackRun, planned: Entry, owned: StackResource[]) {
    const entry = await this.withImage(run, planned);
    const comparison = await this.planner.compare(entry, owned);
    const step = stepOf(entry, comparison, run.stackId ? owned : undefined);
    assertMayTake(step);
    if (step.action === 'create') await this.create(entry);
    else if (step.action === 'update') await this.update(entry, comparison);

    const name = entry.kind === 'Build' ? imageNameOf(entry.name) : entry.name;
    const resource = await this.clients.find({ ...entry, name });
    // An earlier run of the stack may have been canceled while this resource was still starting.
    const isAwaited = step.action !== 'none' || run.stackId !== null;
    const status = isAwaited && resource?.observed ? 'ACCEPTED' : 'DONE';
    const taken: Step = {
      ...step,
      status,
      resourceId: resource?.id as string,
      endpoint: endpointOf(resource),
    };
    return {
      step: taken,
      fields: entry.kind === 'ScalingGroup' ? fieldPathsOf(planned.fields) : [],
    };
  }

  /** Deleting what has gone already is no error. */
  async remove(run: StackRun, step: Step): Promise<Step> {
    const { kind, resourceId: id = '' } = step;
    assertMayTake(step);
    if (!(await this.clients.find({ kind, name: id }))) return { ...step, status: 'DONE' };
    await this.clients.of[kind].delete(id, run.stackId !== null);
    return { ...step, status: 'ACCEPTED', reason: undefined };
  }

  /** The step as its resource now shows it. */
  async observe({ stackId }: StackRun, step: Step): Promise<Step> {
    const resource = await this.clients.find({ kind: step.kind, name: step.resourceId ?? '' });
    const done: Step = { ...step, status: 'DONE', reason: undefined };
    if (!resource) {
      const reason = 'It has been deleted meanwhile.';
      return step.action === 'delete' ? done : { ...step, status: 'FAILED', reason };
    }
    const { settled = true, error } = (resource.observed ?? {}) as Partial<ObservedDto>;
    const reason = describeState(resource);
    if (step.action === 'delete')
      return { ...step, reason, status: settled && error ? 'FAILED' : 'ACCEPTED' };
    if (!settled) return { ...step, reason };
    // A later step may mend a resource that this run has not changed.
    const isChanged = step.action !== 'none';
    if (isChanged && hasFailed(resource))
      return { ...step, status: 'FAILED', reason: reason + adviceOnPort(resource) };
    if (isChanged && stackId && hasCondition(resource, 'MembersRestarting')) {
      const { crashedAtMs = Date.now() } = step;
      const status = Date.now() - crashedAtMs > CRASH_PATIENCE_MS ? 'FAILED' : 'ACCEPTED';
      return { ...step, status, reason, crashedAtMs };
    }
    return { ...done, endpoint: endpointOf(resource) };
  }

  async checkUnchanged(step: Step): Promise<Step> {
    const resource = await this.clients.find({ kind: step.kind, name: step.resourceId ?? '' });
    return { ...step, ...failureOfUnchanged(step.kind, resource) };
  }

  /** Gives a group the image of its build, and that image's port unless it names one. */
  private async withImage({ steps, commit }: StackRun, entry: Entry): Promise<Entry> {
    const reference = entry.references.find(({ kind }) => kind === 'Build');
    const buildId = reference && steps.find((it) => keyOf(it) === keyOf(reference))?.resourceId;
    if (!buildId) return entry;
    const { image, exposed_ports: [exposed] = [] } = (await this.clients.of.Build.get(
      buildId,
    )) as BuildDto;
    const current = await this.clients.find(entry);
    const fields: Fields = { ...entry.fields, image };
    if (image !== current?.image && commit) fields.commit ??= commit;

    if (!fields.load_balancer_id || (fields.target_port ?? fields.ports))
      return { ...entry, fields };
    fields.target_port = exposed ?? USUAL_PORT;
    const env = (fields.env ?? current?.env ?? []) as string[];
    const given = env.findLast((it) => it.startsWith('PORT='))?.slice('PORT='.length);
    if (Number(given) > 0) fields.target_port = Number(given);
    else if (!exposed && !given) fields.env = [...env, `PORT=${USUAL_PORT}`];
    return { ...entry, fields };
  }

  private async create(entry: Entry): Promise<void> {
    const { api_key: label } = sourceOf(entry);
    const value =
      entry.kind === 'Secret' ? (label ?? (await this.sources.desiredValueOf(entry))) : undefined;
    const request = creationRequestOf({ ...entry, fields: { ...entry.fields, value } });
    if (label) await this.sources.createWithKey(request as CreateSecretDto, label);
    else await this.clients.of[entry.kind].create(request as never, entry);
  }

  private async update(
    entry: Entry,
    { current = {}, differences, isRetry }: Comparison,
  ): Promise<void> {
    const { kind, name, fields } = entry;
    if (kind === AUTOSCALER) return this.create(entry);
    const changes = differences.map(({ field, to }) => [field, to] as const);
    // Only a whole new template can lose a field, or resume a halted rollout.
    const replacesTemplate = isRetry === true || changes.some(([, to]) => to === undefined);
    const patch = changes.filter(([field]) => !replacesTemplate || !isTemplateField(field));
    const login = fields.registry_auth ? { registry_auth: fields.registry_auth } : {};

    const { Update } = KINDS[kind];
    if (patch.length > 0) {
      if (!Update)
        throw new ApiError('CONFLICT', `The ${kind} has changed since the plan was made.`);
      const body = {
        ...Object.fromEntries(patch),
        ...(patch.some(([it]) => it === 'image') && login),
      };
      await this.clients.of[kind].update?.(name, validateInput(Update, body) as never);
    }
    if (replacesTemplate) {
      const edits = Object.fromEntries(changes.filter(([field]) => isTemplateField(field)));
      await this.compute.rollOut(name, { ...(current.template as Fields), ...edits, ...login });
    }
  }
}
