import { Injectable } from '@nestjs/common';
import { ApiError, BYTES_PER_GB, Database, DataKeys, FOR_UPDATE } from '#platform';
import type { StoredBlob } from '#platform';
import { Ledger } from '#reconcile';
import { Blobs } from '#resources/blobs';
import type { ReplicaSet } from '../replica-set.entity.js';
import { MAX_DUMP_GB, Transfer } from './transfer.entity.js';

interface StoredDump {
  blob: StoredBlob;
  sizeBytes: number;
}

export const dumpTooLarge = (): ApiError =>
  new ApiError('PAYLOAD_TOO_LARGE', `The dump is over the limit of ${MAX_DUMP_GB} GiB.`);

/** Keeps the dumps of imports and exports in the blob store, always encrypted. */
@Injectable()
export class StoredDumps {
  constructor(
    private readonly db: Database,
    private readonly ledger: Ledger,
    private readonly blobs: Blobs,
    private readonly keys: DataKeys,
  ) {}

  /** @param own runs in a transaction, and writes the dump to its transfer's row. */
  async write<T>(
    { setId: id, tenantId }: Transfer,
    chunks: AsyncIterable<Buffer>,
    own: (dump: StoredDump) => Promise<T>,
  ): Promise<T> {
    let sizeBytes = 0;
    async function* counted() {
      for await (const chunk of chunks) {
        if ((sizeBytes += chunk.length) > MAX_DUMP_GB * BYTES_PER_GB) throw dumpTooLarge();
        yield chunk;
      }
    }
    const key = await this.keys.of({ id, tenantId });
    return this.blobs.write('dumps', key.encrypt(counted()), (blob) => own({ blob, sizeBytes }));
  }

  async *read({ id, setId, tenantId, blob }: Transfer): AsyncGenerator<Buffer> {
    if (!blob) throw new Error(`The transfer ${id} has no dump`);
    const key = await this.keys.of({ id: setId, tenantId });
    yield* key.decrypt(this.blobs.read([blob]));
  }

  /** Call this in the transaction that takes the dump off its row. */
  release({ blob }: Transfer): Promise<void> {
    return this.blobs.release(blob ? [blob] : []);
  }

  /** Call this in a transaction. */
  async dropWithRow(transfer: Transfer): Promise<void> {
    await this.release(transfer);
    await this.db.unscoped(Transfer).delete(transfer.id);
  }

  /** Call this in the transaction that drops the set. Work that is under way loses its lease. */
  async dropAllOf({ id: setId }: ReplicaSet): Promise<void> {
    for (const { id } of await this.db.unscoped(Transfer).findBy({ setId })) {
      const transfer = await this.db
        .unscoped(Transfer)
        .findOne({ where: { id }, lock: FOR_UPDATE });
      if (transfer) await this.dropWithRow(transfer);
      await this.ledger.recordDeleted(id);
    }
  }
}
