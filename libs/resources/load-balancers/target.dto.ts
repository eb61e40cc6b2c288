import { EXAMPLE_ID, Int, MessageDto, Out, Ref } from '#platform';
import { TARGET_HEALTHS } from './load-balancer.entity.js';
import type { Target } from './target.entity.js';

const healths = { enum: TARGET_HEALTHS };

export class AddTargetDto {
  @Ref("An instance of the balancer's VPC.", 'web') instance_id!: string;
  @Int("The instance's own port. It need not be published.", 80, { min: 1, max: 65_535 })
  port!: number;
  @Int('Its share of the traffic. 0 is unset.', 1, {
    min: 1,
    max: 256,
    zeroIsUnset: true,
    default: 1,
  })
  weight!: number;
}

export class TargetDto {
  @Out('Its id.', EXAMPLE_ID) id!: string;
  @Out('Its balancer.', EXAMPLE_ID) lb_id!: string;
  @Out('Its instance.', EXAMPLE_ID) instance_id!: string;
  @Out("The instance's port.", 80) port!: number;
  @Out('Its share of the traffic.', 1) weight!: number;
  @Out(
    '`unknown` until its first checks end, and without a reading of the last 10 s.',
    'healthy',
    healths,
  )
  health!: string;
  @Out('What the failing check found; otherwise empty.', '') health_reason!: string;
  @Out('It has been removed, and may be finishing its open connections.', false)
  is_draining!: boolean;
}

export const presentTarget = (target: Target, isFresh: boolean): TargetDto => ({
  id: target.id,
  lb_id: target.lbId,
  instance_id: target.instanceId,
  port: target.port,
  weight: target.weight,
  health: isFresh ? target.health : 'unknown',
  health_reason: isFresh ? target.healthReason : '',
  is_draining: target.removedAt !== null,
});

export class TargetAddedDto extends MessageDto {
  @Out('What its first checks found.', 'healthy', healths) health!: string;
}

const MESSAGE_BY_HEALTH = {
  healthy: 'The target is added, and gets traffic.',
  unhealthy: 'The target is added, and gets no traffic until it passes its checks.',
  unknown: 'The target is added, and has not been checked yet.',
};

export const presentAdded = ({ health, healthReason }: Target): TargetAddedDto => ({
  message: `${MESSAGE_BY_HEALTH[health]} ${healthReason}`.trim(),
  health,
});
