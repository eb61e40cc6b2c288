import {
  EXAMPLE_ID,
  Field,
  Flag,
  Name,
  Out,
  OwnedDto,
  presentOwned,
  Text,
  trimmed,
} from '#platform';
import type { Owned, Presence } from '#platform';
import { observe, Observed, ObservedDto } from '#resources/model';
import { blockFault } from './cidr-blocks.js';
import { healthOf, statusOf, VPC_STATUSES } from './vpc.entity.js';
import type { Vpc } from './vpc.entity.js';

export const Block = (about: string, example: string, presence: Presence = {}) =>
  Field(about, example, {
    ...presence,
    schema: { type: 'string' },
    tidy: trimmed,
    fault: (value) => blockFault(typeof value === 'string' ? value : ''),
  });

export const arnOf = (type: string, { id, tenantId }: Owned): string =>
  `arn:cloudyard:vpc:local:${tenantId}:${type}/${id}`;

export class RenameVpcDto {
  @Name('Unique in the tenant.', 'staging') name!: string;
}

export class CreateVpcDto extends RenameVpcDto {
  @Block('Private, /16 to /28. By default a free /20.', '10.20.0.0/16', { optional: true })
  cidr_block?: string;
}

export class DeleteVpcQuery {
  @Flag("Also delete the VPC's resources, unless one holds data.", { default: false })
  force!: boolean;
}

export class SpanVpcsDto {
  @Text('The id of one VPC, of any tenant. By default all that are on one host.', EXAMPLE_ID, {
    max: 36,
    optional: true,
  })
  vpc_id?: string;
}

export class SpannedDto {
  @Out('The ids of the VPCs that are being changed.', [EXAMPLE_ID]) vpc_ids!: string[];
}

export class VpcDto extends OwnedDto {
  @Out('Unique in the tenant.', 'staging') name!: string;
  @Out('Its addresses.', '10.20.0.0/16') cidr_block!: string;
  @Out("The Docker network's id; empty until there is one.", '7d86d31b1478') network_id!: string;
  @Out('Whether its resources can be placed on any host.', false) spans_hosts!: boolean;
  @Out('As last observed.', 'active', { enum: VPC_STATUSES }) status!: string;
  @Out('What holds it up, or why it failed; otherwise empty.', '') status_reason!: string;
  @Out('Its name for policies.', `arn:cloudyard:vpc:local:${EXAMPLE_ID}:vpc/${EXAMPLE_ID}`)
  arn!: string;
  @Observed() observed!: ObservedDto;
}

export const presentVpc = (vpc: Vpc): VpcDto =>
  presentOwned(vpc, {
    name: vpc.name,
    cidr_block: vpc.cidrBlock,
    network_id: vpc.networkId ?? '',
    spans_hosts: !vpc.hostId && !vpc.spanning,
    status: statusOf(vpc),
    status_reason: vpc.statusReason ?? '',
    observed: observe(vpc, healthOf(vpc)),
    arn: arnOf('vpc', vpc),
  });
