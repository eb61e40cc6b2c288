import { Flag, Int, isRecord, TextList, TextMap } from '#platform';
import type { EngineParameters } from '../replica-set.entity.js';
import { BackupSchedule } from '#resources/volumes';
import { MAX_GROUPS_PER_MEMBER } from '#resources/security-groups';

const optional = { optional: true };

const stringifyScalar = (value: unknown) =>
  typeof value === 'number' || typeof value === 'boolean' ? String(value) : value;

/** The settings that can be given at creation, and changed later. */
export class SettingsDto {
  @TextMap(
    'Settings of the engine, from the list in `GET /database-engines`. They are merged into ' +
      'the current ones, and the value `""` removes one.',
    {},
    {
      optional: true,
      tidy: (given) =>
        isRecord(given)
          ? Object.fromEntries(
              Object.entries(given).map(([name, value]) => [name, stringifyScalar(value)]),
            )
          : given,
    },
  )
  parameters?: EngineParameters;

  @Flag(
    'Offers TLS. It is on for a new dedicated one. Changing it may restart its servers.',
    optional,
  )
  tls_enabled?: boolean;
  @Flag('Refuses new connections without TLS.', optional) require_tls?: boolean;
  @Flag(
    'False leaves it reachable only inside its VPC. Changing it restarts its servers.',
    optional,
  )
  published?: boolean;
  @TextList('Replaces its security groups. Joining the first restarts its servers.', [], {
    maxItems: MAX_GROUPS_PER_MEMBER,
    each: { min: 1, max: 255 },
    optional: true,
  })
  security_group_ids?: string[];

  @Flag('Runs a Prometheus exporter beside each server.', optional) metrics_enabled?: boolean;
  @Flag('While this is on, requests to delete it are refused.', optional)
  deletion_protection?: boolean;

  @BackupSchedule()
  backup_schedule?: string;

  @Int('How many days scheduled snapshots and archived WAL are kept. The default is 7.', 7, {
    min: 1,
    max: 365,
    optional: true,
    zeroIsUnset: true,
  })
  backup_retention_days?: number;
}
