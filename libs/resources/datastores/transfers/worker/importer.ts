import { Injectable } from '@nestjs/common';
import { checkDump, DumpFault, editedDump, isArchive, SqlClients } from '#drivers';
import type { ImportTarget, SqlClient } from '#drivers';
import { ENGINES, sourceServerOf } from '#engines';
import type { Run } from '#reconcile';
import { Credentials } from '../../connections/credentials.js';
import type { ReplicaSet } from '../../replica-set.entity.js';
import { StoredDumps } from '../stored-dumps.store.js';
import { urlPlaceOf } from '../transfer.entity.js';
import type { Ending, Transfer } from '../transfer.entity.js';
import { TransferSteps } from './transfer-steps.js';
import { TransfersStore } from './transfers.store.js';

export interface TransferContext {
  run: Run;
  transfer: Transfer;
  set: ReplicaSet;
  /** Logs in to the primary as the tenant. */
  client: SqlClient;
}

export const SUCCEEDED: Ending = { status: 'SUCCEEDED', reason: null };

const destinationOf = ({ engine, image, username, addedRoles }: ReplicaSet): ImportTarget => ({
  roles: [username, ...addedRoles.map(({ name }) => name)],
  extensions: ENGINES[engine].extensions?.[image ?? ''],
});

/** A program reads the servers and the archives of its own version and of earlier ones, so the newest is used. */
function withNewestPrograms({ client, set }: TransferContext): SqlClient {
  const [version, image] = ENGINES[set.engine].images[0] ?? [];
  const isNewer = image && Number.parseInt(version ?? '') > Number.parseInt(set.version);
  return isNewer ? { ...client, image } : client;
}

/**
 * Takes an import from wherever it stands to its end. The dump is first stored as SQL, and read to its
 * end. Only then is it loaded, and a load whose end was not recorded is settled before anything else.
 */
@Injectable()
export class Importer {
  constructor(
    private readonly store: TransfersStore,
    private readonly steps: TransferSteps,
    private readonly dumps: StoredDumps,
    private readonly clients: SqlClients,
    private readonly credentials: Credentials,
  ) {}

  async import(context: TransferContext): Promise<Ending> {
    const { run, transfer, client } = context;
    if (transfer.hasBegunLoading && !transfer.isLoaded) await this.settle(context);
    if (!transfer.isLoaded) {
      if (transfer.ending) return transfer.ending;
      if (!transfer.hasBegunLoading) await this.prepare(context);
      await this.load(context);
    }
    await this.store.update(run, transfer, { step: 'finishing', stepBytes: 0, statusReason: null });
    await this.clients.finish(client);
    return SUCCEEDED;
  }

  private async settle({ run, transfer, client }: TransferContext): Promise<void> {
    await this.store.update(run, transfer, { step: 'undoing', stepBytes: 0 });
    const isLoaded = await this.clients.settle(client, await this.store.undoSqlOf(transfer));
    if (isLoaded) await this.store.update(run, transfer, { isLoaded });
  }

  private async prepare(context: TransferContext): Promise<void> {
    const { run, transfer, set, client } = context;
    if (transfer.sealedUrl) await this.fetch(context, transfer.sealedUrl);
    if (await isArchive(set.engine, this.dumps.read(transfer))) await this.unpack(context);
    const checked = await this.steps.run(run, transfer, 'checking', (counted) =>
      checkDump(set.engine, counted(this.dumps.read(transfer)), destinationOf(set)),
    );
    await this.clients.checkDestination(client);
    await this.store.update(run, transfer, { ...checked, hasBegunLoading: true });
  }

  private async fetch(context: TransferContext, sealedUrl: string): Promise<void> {
    const { run, transfer, set, client } = context;
    await this.clients.checkDestination(client);
    const url = await this.credentials.openText(set, sealedUrl, urlPlaceOf(transfer.id));
    const login = sourceServerOf(ENGINES[set.engine], url, (it) => new DumpFault(`The URL ${it}.`));
    await this.steps.run(run, transfer, 'dumping', (counted) =>
      this.clients.dump({ ...withNewestPrograms(context), login }, false, (sql) =>
        this.replaceDump(context, counted(sql)),
      ),
    );
  }

  private unpack(context: TransferContext): Promise<void> {
    const { run, transfer } = context;
    return this.steps.run(run, transfer, 'unpacking', (counted) =>
      this.clients.unpack(withNewestPrograms(context), counted(this.dumps.read(transfer)), (sql) =>
        this.replaceDump(context, sql),
      ),
    );
  }

  private replaceDump({ run, transfer }: TransferContext, sql: AsyncIterable<Buffer>) {
    return this.dumps.write(transfer, sql, (dump) =>
      this.store.update(run, transfer, { ...dump, sealedUrl: null }),
    );
  }

  private async load({ run, transfer, set, client }: TransferContext): Promise<void> {
    await this.steps.run(run, transfer, 'loading', async (counted) => {
      const stored = counted(this.dumps.read(transfer));
      await this.clients.load(
        client,
        (await editedDump(set.engine, stored, destinationOf(set))).sql,
      );
    });
    await this.store.update(run, transfer, { isLoaded: true });
  }
}
