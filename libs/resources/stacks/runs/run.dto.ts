import {
  currentActor,
  EXAMPLE_ID,
  EXAMPLE_TIME,
  Field,
  Flag,
  HIDDEN_VALUE,
  Int,
  isRecord,
  maySeeVariables,
  OneOf,
  Out,
  OwnedDto,
  PageQuery,
  permits,
  presentOwned,
  Ref,
  STACK_LABEL,
  Text,
  textFault,
  TextList,
  TextMap,
} from '#platform';
import type { KindWithVariables } from '#platform';
import { Observed, ObservedDto, observeUnversioned } from '#resources/model';
import { KIND_NAMES, KINDS } from '../file/kinds.js';
import { STEP_ACTIONS, STEP_STATUSES } from '../plan/step.js';
import type { Step } from '../plan/step.js';
import { healthOf, RUN_ACTIONS, RUN_STATUSES } from './run.entity.js';
import type { StackRun } from './run.entity.js';

const MAX_RESOURCES = 200;
const MAX_VARIABLES = 256;
const MAX_VARIABLE_LENGTH = 65_536;
const YEAR_SECONDS = 365 * 24 * 3600;
const optional = { optional: true };

function resourcesFault(list: unknown): string | undefined {
  const isRight = Array.isArray(list) && list.length > 0 && list.length <= MAX_RESOURCES;
  return isRight ? undefined : `must be a list of 1 to ${MAX_RESOURCES} resources`;
}

function variablesFault(map: unknown): string | undefined {
  const rules = { max: MAX_VARIABLE_LENGTH, verbatim: true };
  const values = isRecord(map) && Object.values(map);
  if (values && values.length <= MAX_VARIABLES && !values.some((it) => textFault(it, rules)))
    return undefined;
  return `must be an object of at most ${MAX_VARIABLES} strings, each of at most ${MAX_VARIABLE_LENGTH} characters`;
}

export class ApplyStackDto {
  @Field('The documents of a stack file.', [{ kind: 'Queue', name: 'jobs' }], {
    schema: {
      type: 'array',
      minItems: 1,
      maxItems: MAX_RESOURCES,
      items: { type: 'object', additionalProperties: true },
    },
    fault: resourcesFault,
  })
  resources!: unknown[];

  @Text("The application's name.", 'shop', { max: 30, pattern: STACK_LABEL, ...optional })
  name?: string;
  @Text('Gives the resources names and a VPC of their own.', '', {
    max: 16,
    pattern: STACK_LABEL,
    ...optional,
  })
  environment?: string;
  @Flag('Gives the resources names and a VPC of their own, also without an environment.', optional)
  isolated?: boolean;

  @Field(
    'For `${NAME}` in the resources of a named stack, and for `value_from.env`.',
    { TAG: '1.4' },
    {
      optional: true,
      schema: {
        type: 'object',
        selfRequired: false,
        required: undefined,
        additionalProperties: { type: 'string' },
      },
      fault: variablesFault,
    },
  )
  variables?: Record<string, string>;

  @Text(
    'The value of `${DOMAIN}`, which the stack keeps. At first, its name under the apps domain.',
    '',
    {
      max: 253,
      ...optional,
    },
  )
  domain?: string;
  @TextMap(
    'The digest of an uploaded context for each `build.context`, or `context:dockerfile`.',
    {},
    optional,
  )
  contexts?: Record<string, string>;
  @Text('The commit that it is from, for the history.', '', { max: 64, ...optional })
  commit?: string;

  @OneOf('`delete` deletes the resources, and is for those of no named stack.', RUN_ACTIONS, {
    default: 'apply',
  })
  action!: (typeof RUN_ACTIONS)[number];
  @Flag('Deletes what has left the file, unless it holds data.', { default: false })
  prune!: boolean;
  @TextList(
    'The names of resources with data that have left the file, and are to be deleted.',
    [],
    {
      maxItems: MAX_RESOURCES,
      each: { min: 1, max: 255 },
      default: [],
    },
  )
  delete_data!: string[];
  @Flag('Whether the run waits for each resource to become healthy.', { default: true })
  wait_until_healthy!: boolean;
  @Int(
    'Deletes the stack this long after this request. That needs `stack:delete`. 0 keeps it.',
    3600,
    {
      min: 0,
      max: YEAR_SECONDS,
      ...optional,
    },
  )
  ttl_seconds?: number;
}

export const RUN_EXAMPLES = {
  'A queue and a web server': {
    name: 'hello',
    resources: [
      { kind: 'Queue', name: 'hello-jobs' },
      {
        kind: 'ScalingGroup',
        name: 'hello',
        image: 'cloudyard/toolbox',
        uses: [{ queue: 'hello-jobs' }],
      },
    ],
  },
};

export class StackRunsQuery extends PageQuery {
  @Ref('Only the runs of this stack.', '', optional) stack_id?: string;
}

export class StackDifferenceDto {
  @Out('The field.', 'desired_count') field!: string;
  @Out('Its value before, as JSON.', '2', optional) from?: string;
  @Out('Its value after, as JSON.', '3', optional) to?: string;
}

export class StackStepDto {
  @Out("The resource's kind.", 'Queue', { enum: KIND_NAMES }) kind!: string;
  @Out("The resource's name.", 'jobs') name!: string;
  @Out('`keep` is for a resource that has left the file, and stays.', 'create', {
    enum: STEP_ACTIONS,
  })
  action!: string;
  @Out('Only for a caller who may read that kind.', [StackDifferenceDto])
  differences!: StackDifferenceDto[];
  @Out('`DONE` means that the change was seen to be carried out.', 'DONE', { enum: STEP_STATUSES })
  status!: string;
  @Out('What it waits for, or why it failed.', '') status_reason!: string;
  @Out('Its place in the request, or that of the refused field.', 'resources[0]', optional)
  place?: string;
  @Out("The HTTP status of a change that the resource's own route would refuse.", 409, optional)
  refusal_status?: number;
  @Out('Once the resource exists.', EXAMPLE_ID, optional) resource_id?: string;
  @Out('Where the resource is reached.', 'https://shop.example.com', optional) endpoint?: string;
  @Out("What the resource's own route would warn of.", ['…']) warnings!: string[];
  @Out('It deletes what this run had created before it failed.', false) is_rollback!: boolean;
}

export class StackPlanDto {
  @Out('What a run would do, in order.', [StackStepDto]) steps!: StackStepDto[];
}

export class StackRunDto extends OwnedDto {
  @Out('Absent if the resources belong to no stack.', EXAMPLE_ID, optional) stack_id?: string;
  @Out("That stack's name.", 'shop-staging', optional) stack_name?: string;
  @Out('What it was asked to do.', 'apply', { enum: RUN_ACTIONS }) action!: string;
  @Out('The commit that it is from.', 'da15608', optional) commit?: string;
  @Out('A later run of the same stack cancels it.', 'SUCCEEDED', { enum: RUN_STATUSES })
  status!: string;
  @Out('What it waits for, or why it did not succeed.', '') status_reason!: string;
  @Out('One for each resource.', [StackStepDto]) steps!: StackStepDto[];
  @Out('When it ended.', EXAMPLE_TIME, optional) finished_at?: Date;
  @Observed() observed!: ObservedDto;
}

const asJson = (value: unknown) => (value === undefined ? undefined : JSON.stringify(value));

/** The field in which a kind keeps its plain variables. */
const VARIABLES: Partial<Record<Step['kind'], { field: string; of: KindWithVariables }>> = {
  Instance: { field: 'env', of: 'instance' },
  ScalingGroup: { field: 'env', of: 'group' },
  Pipeline: { field: 'config', of: 'pipeline' },
};

function isHidden({ kind, resourceId }: Step, field: string): boolean {
  const variables = VARIABLES[kind];
  return variables?.field === field && !maySeeVariables(variables.of, resourceId);
}

export function presentStep(step: Step): StackStepDto {
  const mayRead = permits(currentActor().permissions, KINDS[step.kind].permissions.read);
  const differences = mayRead ? step.differences : [];
  return {
    kind: step.kind,
    name: step.name,
    action: step.action,
    differences: differences.map(({ field, from, to }) => ({
      field,
      from: asJson(isHidden(step, field) ? HIDDEN_VALUE : from),
      to: asJson(isHidden(step, field) ? HIDDEN_VALUE : to),
    })),
    status: step.status,
    status_reason: step.reason ?? '',
    place: step.place,
    refusal_status: step.refusalStatus,
    resource_id: step.resourceId,
    endpoint: step.endpoint,
    warnings: step.warnings ?? [],
    is_rollback: step.isRollback ?? false,
  };
}

export const presentRun = (run: StackRun): StackRunDto =>
  presentOwned(run, {
    stack_id: run.stackId ?? undefined,
    stack_name: run.stackName ?? undefined,
    action: run.action,
    commit: run.commit ?? undefined,
    status: run.status,
    status_reason: run.statusReason ?? '',
    steps: run.steps.map(presentStep),
    finished_at: run.finishedAt ?? undefined,
    observed: observeUnversioned(run, healthOf(run)),
  });
