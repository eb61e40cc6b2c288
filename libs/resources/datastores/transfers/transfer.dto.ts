import { EXAMPLE_ID, EXAMPLE_TIME, Out, OwnedDto, presentOwned, Text } from '#platform';
import { DIRECTIONS, expiryOf, STEPS, TRANSFER_STATUSES } from './transfer.entity.js';
import type { Transfer } from './transfer.entity.js';

const optional = { optional: true };

export class ExportDatabaseDto {
  @Text('An added database, in place of the first.', 'reports', { max: 64, optional: true })
  database?: string;
}

export class ImportDatabaseDto extends ExportDatabaseDto {
  @Text(
    'A server to copy from, which is reached from inside the VPC. Without it, the import awaits a dump.',
    'postgres://app:password@10.0.1.5/shop',
    { min: 1, max: 4096, verbatim: true, optional: true },
  )
  url?: string;
}

export class DatabaseTransferDto extends OwnedDto {
  @Out('The database that the request named.', EXAMPLE_ID) database_id!: string;
  @Out('The name of the database inside the server.', 'orders') database!: string;
  @Out('Whether it is an import or an export.', 'import', { enum: DIRECTIONS }) direction!: string;
  @Out('The server that is copied from.', '10.0.1.5:5432/shop', optional) source?: string;
  @Out('After FAILED or CANCELED, the database is as it was.', 'RUNNING', {
    enum: TRANSFER_STATUSES,
  })
  status!: string;
  @Out('What it waits for, or why it has failed. Otherwise empty.', '') status_reason!: string;
  @Out('What it is doing.', 'loading', { ...optional, enum: STEPS }) step?: string;
  @Out('How much of the dump this step has read or written.', 1_048_576, optional)
  step_bytes?: number;
  @Out('The size of the dump, once that is stored.', 4_194_304, optional) size_bytes?: number;
  @Out('What an import leaves out or changes.', ['Owners left out: 12']) notes!: string[];
  @Out('When it ended.', EXAMPLE_TIME, optional) finished_at?: Date;
  @Out("When it is deleted, together with an export's dump.", EXAMPLE_TIME, optional)
  expires_at?: Date;
}

export const presentTransfer = (transfer: Transfer): DatabaseTransferDto =>
  presentOwned(transfer, {
    database_id: transfer.datastoreId,
    database: transfer.databaseName,
    direction: transfer.direction,
    source: transfer.source ?? undefined,
    status: transfer.status,
    status_reason: transfer.statusReason ?? '',
    step: transfer.step ?? undefined,
    step_bytes: transfer.step ? transfer.stepBytes : undefined,
    size_bytes: transfer.sizeBytes ?? undefined,
    notes: transfer.notes,
    finished_at: transfer.finishedAt ?? undefined,
    expires_at: transfer.finishedAt ? expiryOf(transfer.finishedAt) : undefined,
  });
