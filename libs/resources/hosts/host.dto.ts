import { EXAMPLE_ID, EXAMPLE_TIME, Out } from '#platform';
import { HOST_STATUSES } from './host.entity.js';
import type { Host } from './host.entity.js';

const optional = { optional: true };

export class HostDto {
  @Out('Its id.', EXAMPLE_ID) id!: string;
  @Out('Its name.', 'local') name!: string;
  @Out('As last observed.', 'ready', { enum: HOST_STATUSES }) status!: string;
  @Out('Why it is unavailable; otherwise empty.', '') status_reason!: string;
  @Out('When its engine last answered a survey.', EXAMPLE_TIME, optional) seen_at?: Date;
  @Out("Docker's version.", '28.2.2', optional) engine_version?: string;
  @Out('Its cores.', 8, optional) cpus?: number;
  @Out('Its memory.', 34_359_738_368, optional) memory_bytes?: number;
  @Out('Blocks that a VPC must stay clear of.', ['192.168.1.0/24']) routes!: string[];
  @Out("What has this installation's label and an unknown id. It is left alone.", [])
  strays!: string[];
}

export const presentHost = (host: Host): HostDto => ({
  id: host.id,
  name: host.name,
  status: host.status,
  status_reason: host.statusReason ?? '',
  seen_at: host.seenAt ?? undefined,
  engine_version: host.engineVersion ?? undefined,
  cpus: host.cpus ?? undefined,
  memory_bytes: host.memoryBytes ?? undefined,
  routes: host.routes,
  strays: host.strays,
});
