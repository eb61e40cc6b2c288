import { Injectable } from '@nestjs/common';
import type { Repository } from 'typeorm';
import { Database, FOR_UPDATE } from '#platform';
import type { EntityClass } from '#platform';
import { Provisioned } from './provisioned.entity.js';

/** The writes that are the same for every provisioned row. Each belongs in a fenced transaction. */
@Injectable()
export class ProvisionedStore {
  constructor(private readonly db: Database) {}

  async get<Row extends Provisioned>(entity: EntityClass<Row>, id: string): Promise<Row> {
    return (await this.tableOf(entity).findOneByOrFail({ id })) as Row;
  }

  /** Leaves `updated_at` as it is, since none of these fields is a user's change. */
  async update(entity: EntityClass<Provisioned>, id: string, fields: Progress): Promise<void> {
    await this.tableOf(entity).update(id, { ...fields, updatedAt: () => 'updated_at' });
  }

  /** What the resource holds, and its dependencies, go with it by foreign key. */
  async delete(entity: EntityClass<Provisioned>, id: string, first: () => Promise<unknown>) {
    // A resource is locked before anything that belongs to it.
    await this.tableOf(entity).findOne({ where: { id }, select: { id: true }, lock: FOR_UPDATE });
    await first();
    await this.tableOf(entity).delete(id);
  }

  private tableOf(entity: EntityClass<Provisioned>): Repository<Provisioned> {
    return this.db.unscoped(entity);
  }
}

type Progress = Partial<Pick<Provisioned, 'settledGeneration' | 'statusReason' | 'workError'>>;
