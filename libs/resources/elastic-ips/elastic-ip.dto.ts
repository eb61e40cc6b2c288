import { EXAMPLE_ID, EXAMPLE_TIME, Out, OwnedDto, presentOwned, Ref } from '#platform';
import { EndpointDto } from '#resources/instances';
import { observe, Observed, ObservedDto } from '#resources/model';
import type { Assessment } from '#resources/model';
import { arnOf } from '#resources/vpcs';
import { ELASTIC_IP_STATUSES } from './elastic-ip.entity.js';
import type { ElasticIp } from './elastic-ip.entity.js';

const optional = { optional: true };

export class AssociateDto {
  @Ref('The instance to forward to.', 'web') instance_id!: string;
}

export class ElasticIpDto extends OwnedDto {
  @Out("An address of the host, from the operator's pool.", '127.0.10.1') public_ip!: string;
  @Out('The instance that it is associated with.', EXAMPLE_ID, optional) instance_id?: string;
  @Out("That instance's VPC.", EXAMPLE_ID, optional) vpc_id?: string;
  @Out('As last observed.', 'associated', { enum: ELASTIC_IP_STATUSES }) status!: string;
  @Out('What holds it up, or why it forwards nothing; otherwise empty.', '') status_reason!: string;
  @Out('The ports that it forwards.', [EndpointDto]) endpoints!: EndpointDto[];
  @Out('Its name for policies.', `arn:cloudyard:vpc:local:${EXAMPLE_ID}:eip/${EXAMPLE_ID}`)
  arn!: string;
  @Out('When it last changed.', EXAMPLE_TIME) updated_at!: Date;
  @Observed() observed!: ObservedDto;
}

function statusOf({
  deletedAt,
  observedInstanceId,
}: ElasticIp): (typeof ELASTIC_IP_STATUSES)[number] {
  if (deletedAt) return 'released';
  return observedInstanceId ? 'associated' : 'allocated';
}

function underWay({ instanceId, observedInstanceId }: ElasticIp): string {
  if (instanceId === observedInstanceId) return '';
  return observedInstanceId
    ? `It still leads to the instance ${observedInstanceId}.`
    : 'It is being associated.';
}

export function healthOf(eip: ElasticIp): Assessment {
  const { instanceId, observedInstanceId, statusReason, generation, settledGeneration } = eip;
  const reason = statusReason ?? underWay(eip);
  if (instanceId === observedInstanceId)
    return { health: statusReason ? 'degraded' : 'healthy', reason };
  // The reconciler has done what it can, and the address still does not forward to the instance.
  const isStuck = statusReason !== null && settledGeneration >= generation;
  return { health: isStuck ? 'degraded' : 'progressing', reason };
}

export const presentElasticIp = (eip: ElasticIp): ElasticIpDto =>
  presentOwned(eip, {
    public_ip: eip.publicIp,
    instance_id: eip.instanceId ?? undefined,
    vpc_id: eip.vpcId ?? undefined,
    status: statusOf(eip),
    status_reason: eip.statusReason ?? underWay(eip),
    observed: observe(eip, healthOf(eip)),
    endpoints: eip.openPorts.map((port) => ({ container_port: port, host: eip.publicIp, port })),
    arn: arnOf('eip', eip),
    updated_at: eip.updatedAt,
  });
