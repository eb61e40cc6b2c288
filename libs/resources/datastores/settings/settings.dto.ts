import { Field, Flag, Int, isRecord, TextMap } from '#platform';
import { scheduleFault } from '#reconcile';
import type { EngineParameters } from '../replica-set.entity.js';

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

  @Flag('Runs a Prometheus exporter beside each server.', optional) metrics_enabled?: boolean;
  @Flag('While this is on, requests to delete it are refused.', optional)
  deletion_protection?: boolean;

  @Field(
    'When snapshots are taken, as a cron expression in UTC. `""` turns them off.',
    '0 3 * * *',
    {
      optional: true,
      schema: { type: 'string', maxLength: 200 },
      tidy: (given) => (typeof given === 'string' ? given.trim().toLowerCase() : given),
      fault: (value) => (value === '' ? undefined : scheduleFault(value)),
    },
  )
  backup_schedule?: string;

  @Int('How many days scheduled snapshots and archived WAL are kept. The default is 7.', 7, {
    min: 1,
    max: 365,
    optional: true,
    zeroIsUnset: true,
  })
  backup_retention_days?: number;
}
