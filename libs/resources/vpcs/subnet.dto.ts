import { EXAMPLE_ID, Name, Out, OwnedDto, presentOwned, Text } from '#platform';
import type { Subnet } from './subnet.entity.js';
import { arnOf, Block } from './vpc.dto.js';

export class CreateSubnetDto {
  @Name('Unique in the tenant.', 'staging-web') name!: string;
  @Block("Inside the VPC's block, /28 or wider.", '10.20.1.0/24') cidr_block!: string;
  @Text('A label. It does not affect placement.', 'a', { max: 64, default: '' })
  availability_zone!: string;
}

export class SubnetDto extends OwnedDto {
  @Out('The VPC that it is a part of.', EXAMPLE_ID) vpc_id!: string;
  @Out('Unique in the tenant.', 'staging-web') name!: string;
  @Out('Its addresses.', '10.20.1.0/24') cidr_block!: string;
  @Out('A label.', 'a') availability_zone!: string;
  @Out("Its instances' default route, which is the VPC's.", '10.20.0.1') gateway_ip!: string;
  @Out('Its name for policies.', `arn:cloudyard:vpc:local:${EXAMPLE_ID}:subnet/${EXAMPLE_ID}`)
  arn!: string;
  @Out('A subnet is only a range, so it is usable at once.', 'available', { enum: ['available'] })
  status!: string;
}

export const presentSubnet = (subnet: Subnet): SubnetDto =>
  presentOwned(subnet, {
    vpc_id: subnet.vpcId,
    name: subnet.name,
    cidr_block: subnet.cidrBlock,
    availability_zone: subnet.availabilityZone,
    gateway_ip: subnet.gatewayIp,
    arn: arnOf('subnet', subnet),
    status: 'available',
  });
