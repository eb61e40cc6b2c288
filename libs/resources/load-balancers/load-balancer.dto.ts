import {
  Decimal,
  EXAMPLE_ID,
  EXAMPLE_TIME,
  Int,
  Name,
  Nested,
  OneOf,
  Out,
  OwnedDto,
  presentOwned,
  Ref,
  Text,
} from '#platform';
import { DnsName } from '#resources/instances';
import { observe, Observed, ObservedDto } from '#resources/model';
import { healthOf } from './load-balancer-health.js';
import { ALGORITHMS, BALANCER_STATUSES, measuredAtOf, PROTOCOLS } from './load-balancer.entity.js';
import type { HealthCheck, LoadBalancer } from './load-balancer.entity.js';

const optional = { optional: true };
const CHECK_EVERY_SECONDS = 0.5;

export class HealthCheckDto implements HealthCheck {
  @Text(
    'With a path, the check is a GET that must answer 2xx or 3xx. Without, it is a TCP connection.',
    '/health',
    {
      max: 1024,
      optional: true,
      pattern: {
        test: /^\/[\w.~!*()@:,;=+&?/-]*(%[\da-fA-F]{2}[\w.~!*()@:,;=+&?/-]*)*$/,
        means: 'a URL path that starts with /, with other characters percent-encoded',
      },
    },
  )
  path?: string;

  @Decimal('The time between checks.', 2, { min: 0.25, max: 60, default: CHECK_EVERY_SECONDS })
  interval_seconds!: number;
}

export class CreateBalancerDto {
  @Name('Unique in the tenant.', 'front') name!: string;
  @Ref('Its targets are instances of this VPC.', 'default') vpc_id!: string;
  @DnsName() dns_name?: string;
  @Int('Where it listens.', 8088, { min: 1, max: 65_535 }) port!: number;
  @Int("The host's port, if not `port`. 0 picks one.", 0, { min: 0, max: 65_535, optional: true })
  host_port?: number;
  @OneOf('`http` balances each request, `tcp` each connection.', PROTOCOLS, { default: 'http' })
  protocol!: LoadBalancer['protocol'];
  @OneOf("Both algorithms use the targets' weights.", ALGORITHMS, { default: 'round-robin' })
  algorithm!: LoadBalancer['algorithm'];
  @Nested("Two like results in a row change a target's health.", HealthCheckDto, {
    default: { interval_seconds: CHECK_EVERY_SECONDS },
  })
  health_check!: HealthCheckDto;
  @Int('How long a removed target has to finish its open connections.', 30, {
    min: 0,
    max: 300,
    default: 30,
  })
  drain_seconds!: number;
}

export const BALANCER_EXAMPLES = {
  HTTP: { name: 'front', vpc_id: 'default', port: 8088 },
  'With an HTTP check, on any host port': {
    name: 'front',
    vpc_id: 'default',
    port: 80,
    host_port: 0,
    health_check: { path: '/health', interval_seconds: 2 },
  },
  TCP: { name: 'db', vpc_id: 'default', port: 15_432, protocol: 'tcp', algorithm: 'least-conn' },
};

export class TrafficDto {
  @Out('Requests in the last second. For `tcp`, new connections.', 120)
  requests_per_second!: number;
  @Out("Clients' open connections, including idle ones.", 8) open_connections!: number;
  @Out('When it was read.', EXAMPLE_TIME) measured_at!: Date;
}

export class BalancerDto extends OwnedDto {
  @Out('Unique in the tenant.', 'front') name!: string;
  @Out('Its VPC.', EXAMPLE_ID) vpc_id!: string;
  @Out('Its address in the VPC, which targets see.', '10.208.0.4') ip!: string;
  @Out('The name by which its VPC finds it.', 'front', optional) dns_name?: string;
  @Out('Where it listens on `ip`.', 8088) port!: number;
  @Out('Where to connect from outside, while it is ACTIVE.', '127.0.0.1:8088', optional)
  endpoint?: string;
  @Out('As created.', 'http', { enum: PROTOCOLS }) protocol!: string;
  @Out('As created.', 'round-robin', { enum: ALGORITHMS }) algorithm!: string;
  @Out('As created.', HealthCheckDto) health_check!: HealthCheckDto;
  @Out('As created.', 30) drain_seconds!: number;
  @Out('As last observed.', 'ACTIVE', { enum: BALANCER_STATUSES }) status!: string;
  @Out('What holds it up, or why it failed; otherwise empty.', '') status_reason!: string;
  @Out('Read each second. Left out if the last reading is 10 s old.', TrafficDto, optional)
  traffic?: TrafficDto;
  @Out('Counts changes, those to its targets included; for `If-Match`.', 1) version!: number;
  @Observed() observed!: ObservedDto;
}

function trafficOf(lb: LoadBalancer): TrafficDto | undefined {
  const measuredAt = measuredAtOf(lb);
  if (!measuredAt) return undefined;
  return {
    requests_per_second: lb.requestsPerSecond,
    open_connections: lb.openConnections,
    measured_at: measuredAt,
  };
}

export const presentBalancer = (lb: LoadBalancer): BalancerDto =>
  presentOwned(lb, {
    name: lb.name,
    vpc_id: lb.vpcId,
    ip: lb.privateIp,
    dns_name: lb.dnsName ?? undefined,
    port: lb.port,
    endpoint: lb.deletedAt ? undefined : (lb.endpoint ?? undefined),
    protocol: lb.protocol,
    algorithm: lb.algorithm,
    health_check: lb.healthCheck,
    drain_seconds: lb.drainSeconds,
    status: lb.deletedAt ? 'DRAINING' : lb.status,
    status_reason: lb.statusReason ?? '',
    observed: observe(lb, healthOf(lb)),
    traffic: trafficOf(lb),
    version: lb.version,
  });
