import { randomUUID } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { ENGINES, enginesThat, sourceServerOf } from '#engines';
import { ApiError, BYTES_PER_GB, Database, Download, invalidField, notFound } from '#platform';
import type { Page, PageQuery } from '#platform';
import { Ledger } from '#reconcile';
import type { Change } from '#reconcile';
import { History } from '#resources/history';
import { Credentials } from '../connections/credentials.js';
import { datastoreError, notRunning } from '../datastore-errors.js';
import type { DatastoreWithSet } from '../datastore.entity.js';
import { DatastoresStore } from '../datastores.store.js';
import type { ReplicaSet } from '../replica-set.entity.js';
import { StoredDumps } from './stored-dumps.store.js';
import type { ImportDatabaseDto } from './transfer.dto.js';
import { KEPT_HOURS, TRANSFER, Transfer, urlPlaceOf } from './transfer.entity.js';

const MAX_TRANSFERS = 100;
const MAX_STORED_GB = 100;

function assertOffered(resource: DatastoreWithSet, direction: Transfer['direction']): void {
  const { tier, engine } = resource.set;
  if (tier === 'dedicated' && ENGINES[engine].dumps) return;
  const engines = enginesThat(({ dumps }) => dumps !== undefined);
  const cause = tier === 'dedicated' ? engine : `in the ${tier} tier`;
  const advice = `Give its connection string to ${ENGINES[engine].product}'s own programs instead.`;
  const why = `is ${cause}, and only dedicated ${engines} have ${direction}s. ${advice}`;
  throw datastoreError('INVALID_INPUT', resource, why);
}

function databaseNameOf(
  { databaseName, addedDatabases }: ReplicaSet,
  given = databaseName,
): string {
  if (given === databaseName) return given;
  const added = addedDatabases?.find(({ name }) => name === given.toLowerCase());
  if (!added) throw notFound('added database', given);
  if (added.status !== 'READY') throw invalidField('database', `is ${added.status}`);
  return added.name;
}

/** Imports into a dedicated database, and exports of one. */
@Injectable()
export class TransfersService {
  constructor(
    private readonly db: Database,
    private readonly ledger: Ledger,
    private readonly datastores: DatastoresStore,
    private readonly credentials: Credentials,
    private readonly dumps: StoredDumps,
    private readonly history: History,
  ) {}

  private get transfers() {
    return this.db.owned(Transfer, 'import or export');
  }

  async create(
    ref: string,
    direction: Transfer['direction'],
    { url, database }: ImportDatabaseDto,
  ): Promise<Change<Transfer>> {
    const resource = await this.datastores.lockThroughPrimary('database', ref, 'Ask');
    const { datastore, set } = resource;
    assertOffered(resource, direction);
    const server = url && sourceServerOf(ENGINES[set.engine], url, (it) => invalidField('url', it));
    if (set.isStopped || datastore.status === 'FAILED') throw notRunning(resource);
    const databaseName = databaseNameOf(set, database);
    if (direction === 'import') await this.assertNoOtherImport(set.id, databaseName);
    await this.assertBelowLimits();

    const id = randomUUID();
    const source = server ? `${server.host}:${server.port}/${server.database}` : undefined;
    const transfer = await this.transfers.insert({
      id,
      setId: set.id,
      datastoreId: datastore.id,
      direction,
      databaseName,
      source,
      sealedUrl: url && (await this.credentials.sealText(set, url, urlPlaceOf(id))),
      status: direction === 'import' && !url ? 'AWAITING_DUMP' : 'RUNNING',
    });
    const details = { name: datastore.name, transfer_id: id, database: databaseName, source };
    await this.history.record(`database.${direction}`, datastore, details);
    return this.ledger.change(TRANSFER, Transfer, transfer);
  }

  /** Stores the dump of an import, which then begins. Call this outside any transaction. */
  async upload(id: string, bytes: AsyncIterable<Buffer>): Promise<Transfer> {
    const found = await this.get(id);
    await this.assertAwaitsDump(found);
    return this.dumps.write(found, bytes, async (dump) => {
      await this.datastores.sets.lock(found.setId);
      const transfer = await this.transfers.lock(id);
      await this.assertAwaitsDump(transfer);
      await this.transfers.update(transfer, { ...dump, status: 'RUNNING' });
      await this.ledger.request(TRANSFER, transfer);
      return transfer;
    });
  }

  async download(id: string): Promise<Download> {
    const transfer = await this.get(id);
    const { direction, status, sizeBytes } = transfer;
    if (direction !== 'export' || status !== 'SUCCEEDED') {
      const message = `Only an export that has succeeded has a dump. This ${direction} is ${status}.`;
      throw new ApiError('CONFLICT', message);
    }
    const headers = {
      'content-type': 'application/octet-stream',
      'content-disposition': 'attachment; filename="dump.sql.gz"',
      'content-length': sizeBytes ?? undefined,
    };
    return new Download(200, headers, () => this.dumps.read(transfer));
  }

  get(id: string): Promise<Transfer> {
    return this.transfers.get(id);
  }

  async list(ref: string, query: PageQuery): Promise<Page<Transfer>> {
    const { set } = await this.datastores.get('database', ref);
    return this.transfers.page(query, { where: { setId: set.id }, newestFirst: true });
  }

  async cancel(id: string): Promise<Change<Transfer>> {
    const transfer = await this.transfers.lock(id);
    if (transfer.finishedAt || transfer.isLoaded) {
      const state = transfer.finishedAt
        ? `has ended already: ${transfer.status}`
        : 'has loaded its dump';
      throw new ApiError('CONFLICT', `The ${transfer.direction} ${state}.`);
    }
    const ending = transfer.ending ?? ({ status: 'CANCELED', reason: 'It was canceled.' } as const);
    await this.transfers.update(transfer, { ending });
    await this.record('cancel', transfer);
    return this.ledger.change(TRANSFER, Transfer, transfer);
  }

  async delete(id: string): Promise<void> {
    const transfer = await this.transfers.lock(id);
    if (!transfer.finishedAt)
      throw new ApiError('CONFLICT', `The ${transfer.direction} has not ended. Cancel it first.`);
    await this.dumps.dropWithRow(transfer);
    await this.record('delete', transfer);
    await this.ledger.request(TRANSFER, transfer);
  }

  private async record(verb: string, { id, setId, direction }: Transfer): Promise<void> {
    const { primaryId } = await this.datastores.sets.get(setId);
    const { datastore } = await this.datastores.get('database', primaryId);
    const details = { name: datastore.name, transfer_id: id };
    await this.history.record(`database.${verb}_${direction}`, datastore, details);
  }

  private async assertAwaitsDump({ setId, databaseName, direction, status, ending }: Transfer) {
    if (status !== 'AWAITING_DUMP' || ending) {
      const message = `The ${direction} awaits no dump: it is ${ending?.status ?? status}.`;
      throw new ApiError('CONFLICT', message);
    }
    await this.assertNoOtherImport(setId, databaseName);
  }

  private async assertNoOtherImport(setId: string, databaseName: string): Promise<void> {
    const where = { setId, databaseName, direction: 'import', status: 'RUNNING' } as const;
    const [other] = await this.transfers.find(where);
    if (!other) return;
    const message = `The import ${other.id} into this database is under way. Wait, or cancel it.`;
    throw new ApiError('CONFLICT', message);
  }

  private async assertBelowLimits(): Promise<void> {
    const all = await this.transfers.find({});
    const storedGb = all.reduce((sum, { blob }) => sum + (blob?.sizeBytes ?? 0), 0) / BYTES_PER_GB;
    if (all.length < MAX_TRANSFERS && storedGb < MAX_STORED_GB) return;
    const [limit, what] =
      storedGb < MAX_STORED_GB
        ? [MAX_TRANSFERS, 'imports and exports']
        : [MAX_STORED_GB, 'GiB of dumps'];
    const message = `This tenant has ${limit} ${what}. Delete some. Each is deleted ${KEPT_HOURS} hours after its end.`;
    throw new ApiError('RESOURCE_LIMIT_EXCEEDED', message, { limit });
  }
}
