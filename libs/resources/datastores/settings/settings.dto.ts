import { Flag, Int, isRecord, TextMap } from '#platform';
import type { EngineParameters } from '../replica-set.entity.js';
import { BackupSchedule } from '#resources/volumes';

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
