import { IntersectionType } from '@nestjs/swagger';
import {
  AllOptional,
  EXAMPLE_ID,
  EXAMPLE_TIME,
  Int,
  lookalikesOf,
  Name,
  Out,
  OwnedDto,
  presentOwned,
  Ref,
  Refuses,
} from '#platform';
import { DnsName } from '#resources/instances';
import { MAX_HOLD_SECONDS } from '#resources/load-balancers';
import { observe, Observed, ObservedDto } from '#resources/model';
import { healthOf } from './group-health.js';
import { activeTemplate, CONDITION_TYPES, isSteady, MAX_MEMBERS } from './group.entity.js';
import type { Pacing, ScalingGroup } from './group.entity.js';
import { TemplateDto } from '../templates/template.dto.js';
import { shownFieldsOf } from '../templates/template.js';

const STATUSES = ['ACTIVE', 'UPDATING', 'DELETING', 'DELETED'] as const;
const HOUR_SECONDS = 3600;

const optional = { optional: true };
export const COUNT = { min: 0, max: MAX_MEMBERS };
const seconds = (about: string, usual: number, min: number, max = HOUR_SECONDS) =>
  Int(about, usual, { min, max, default: usual });

export class PacingDto implements Pacing {
  @Int(
    'How many extra members a rollout may run, in percent of the desired count, rounded up.',
    25,
    {
      min: 1,
      max: 100,
      default: 25,
    },
  )
  max_surge_percent!: number;
  @seconds('How long a member must stay ready before its launch has succeeded.', 3, 1)
  min_ready_seconds!: number;
  @seconds('A member that is not ready this long after its launch has failed.', 300, 1)
  start_timeout_seconds!: number;
  @seconds('A member that was ready is replaced after being unready for this long.', 30, 1)
  unready_timeout_seconds!: number;
  @seconds('How long a drained member has between its stop signal and being killed.', 30, 0)
  stop_grace_seconds!: number;
  @seconds(
    'How long the balancer holds a client while no member is up. With 0, requests do not wake the group.',
    30,
    0,
    MAX_HOLD_SECONDS,
  )
  hold_seconds!: number;
  @seconds(
    'How long one new member serves beside the old ones before a rollout. The rollout halts if its share of 5xx answers is worse.',
    0,
    0,
  )
  canary_seconds!: number;
}

class SizeDto {
  @Int('The desired count never goes below this.', 0, { ...COUNT, default: 0 })
  min_instances!: number;
  @Int("The desired count never goes above this. It must be within the tenant's quota.", 4, {
    ...COUNT,
    min: 1,
  })
  max_instances!: number;
  @Int('How many members the group should have.', 2, COUNT) desired_count!: number;
}

/** The fields with which both groups and deployments are created. */
@Refuses(...lookalikesOf(TemplateDto))
export class CreateCommonDto extends IntersectionType(TemplateDto, PacingDto) {
  @Name('Unique in the tenant. Members are named after it.', 'web') name!: string;
  @Ref("By default the balancer's, or the VPC named `default`.", '', optional) vpc_id?: string;
  @DnsName() dns_name?: string;
  @Ref('The load balancer. Members are its targets while they are ready.', '', optional)
  load_balancer_id?: string;
}

@Refuses(...lookalikesOf(CreateCommonDto))
export class CreateScalingGroupDto extends IntersectionType(CreateCommonDto, SizeDto) {}

@Refuses(
  { names: /^(name|dnsname|vpcid|loadbalancerid)$/, fault: 'cannot be changed once it is made' },
  ...lookalikesOf(TemplateDto),
)
export class UpdateScalingGroupDto extends AllOptional(
  IntersectionType(SizeDto, PacingDto, TemplateDto),
) {}

export const GROUP_EXAMPLES = {
  'Two web servers': {
    name: 'web',
    image: 'cloudyard/toolbox',
    max_instances: 4,
    desired_count: 2,
  },
  'Behind a balancer, asleep until the first request': {
    name: 'web',
    image: 'cloudyard/toolbox',
    load_balancer_id: 'front',
    max_instances: 4,
    desired_count: 0,
    readiness_check: { port: 80 },
  },
};

export class ConditionDto {
  @Out('The kind of condition.', 'ScalingActive') type!: string;
  @Out('Whether the condition applies.', 'True', { enum: ['True', 'False', 'Unknown'] })
  status!: string;
  @Out('The cause, as a code for programs.', 'ValidMetricFound') reason!: string;
  @Out('The cause, in words.', 'The count follows cpu.') message!: string;
}

/** The fields that both groups and deployments show. */
export class FleetDto extends OwnedDto {
  @Out('Unique in the tenant.', 'web') name!: string;
  @Out('Its VPC.', EXAMPLE_ID) vpc_id!: string;
  @Out('The name by which its VPC finds its members.', 'web', optional) dns_name?: string;
  @Out('Its balancer.', EXAMPLE_ID, optional) load_balancer_id?: string;
  @Out(
    'What new members run. While a rollout is halted, that is the last image that worked.',
    'cloudyard/toolbox',
  )
  image!: string;
  @Out('From the same template as `image`.', '0:80', optional) ports?: string;
  @Out('From the same template as `image`.', 'basic-2') instance_type!: string;
  @Out('Members that are running and not being removed.', 2) current_count!: number;
  @Out('Members that are ready, and registered with the balancer if there is one.', 2)
  ready_count!: number;
  @Out('What is in progress or blocks the group; otherwise empty.', '') status_reason!: string;
  @Out(`Only the conditions that apply, out of ${CONDITION_TYPES.join(', ')}.`, [ConditionDto])
  conditions!: ConditionDto[];
  @Out('Rounds of launches that have failed since one succeeded.', 0) failure_count!: number;
  @Out('When a launch from its template last failed.', EXAMPLE_TIME, optional)
  last_failure_at?: Date;
  @Out('The last lines from the member or the release command that failed.', 'Error: …', optional)
  last_output?: string;
  @Out('Goes up with each change by a user. Send it in `If-Match`.', 1) version!: number;
  @Out('When it last changed.', EXAMPLE_TIME) updated_at!: Date;
  @Observed() observed!: ObservedDto;
}

export class ScalingGroupDto extends FleetDto {
  @Out('`ACTIVE` means that the group was seen to have exactly its desired members.', 'ACTIVE', {
    enum: STATUSES,
  })
  status!: string;
  @Out('The lowest desired count.', 0) min_instances!: number;
  @Out('The highest desired count.', 4) max_instances!: number;
  @Out('The count that a user or an autoscaler last set.', 2) desired_count!: number;
  @Out(
    'The template that was last asked for, as `PUT …/template` takes it, without `registry_auth`.',
    { image: 'cloudyard/toolbox' },
    { freeform: true },
  )
  template!: object;
  @Out('Goes up with each new template.', 1) template_version!: number;
  @Out('Members from an earlier template.', 0) outdated_count!: number;
  @Out('The measured time from a launch until the member is ready.', 0.8, optional)
  startup_seconds?: number;
  @Out('The extra members that a rollout may run, in percent.', 25) max_surge_percent!: number;
  @Out('How long a member must stay ready for its launch to succeed.', 3)
  min_ready_seconds!: number;
  @Out('How long a new member has to become ready.', 300) start_timeout_seconds!: number;
  @Out('How long a member may be unready before it is replaced.', 30)
  unready_timeout_seconds!: number;
  @Out('How long a member has between its stop signal and being killed.', 30)
  stop_grace_seconds!: number;
  @Out('How long the balancer holds a client while no member is up.', 30) hold_seconds!: number;
  @Out('How long a canary serves before a rollout. 0 means that there is none.', 0)
  canary_seconds!: number;
}

export const presentCommonFields = (group: ScalingGroup): FleetDto =>
  presentOwned(group, {
    name: group.name,
    vpc_id: group.vpcId,
    dns_name: group.dnsName ?? undefined,
    load_balancer_id: group.loadBalancerId ?? undefined,
    image: activeTemplate(group).fields.image,
    ports: activeTemplate(group).fields.ports,
    instance_type: activeTemplate(group).fields.instance_type,
    current_count: group.runningCount,
    ready_count: group.readyCount,
    status_reason: group.statusReason ?? '',
    observed: observe(group, healthOf(group)),
    conditions: group.conditions.map((it) => ({ ...it, status: 'True', reason: it.type })),
    failure_count: group.failureCount,
    last_failure_at: group.lastFailureAt ?? undefined,
    last_output: (group.conditions.length > 0 && group.lastOutput) || undefined,
    version: group.version,
    updated_at: group.updatedAt,
  });

function statusOf(group: ScalingGroup): (typeof STATUSES)[number] {
  if (group.deletedAt) return 'DELETING';
  return isSteady(group) ? 'ACTIVE' : 'UPDATING';
}

export const presentGroup = (group: ScalingGroup): ScalingGroupDto => ({
  ...presentCommonFields(group),
  ...group.pacing,
  status: statusOf(group),
  min_instances: group.minInstances,
  max_instances: group.maxInstances,
  desired_count: group.desiredCount,
  template: shownFieldsOf(group.template, group.id),
  template_version: group.template.number,
  outdated_count: group.outdatedCount,
  startup_seconds: group.startupSeconds ?? undefined,
});
