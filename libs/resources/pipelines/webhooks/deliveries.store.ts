import { Injectable } from '@nestjs/common';
import { In, MoreThan } from 'typeorm';
import { Database } from '#platform';
import { Pipeline } from '../pipeline.entity.js';
import { PushDelivery } from './delivery.entity.js';

@Injectable()
export class PushDeliveriesStore {
  constructor(private readonly db: Database) {}

  /** Resolves to false if the locked pipeline already has a delivery with one of the keys. */
  async recordIfNew({ id: pipelineId }: Pipeline, keys: string[]): Promise<boolean> {
    const deliveries = this.db.unscoped(PushDelivery);
    if (await deliveries.existsBy({ pipelineId, key: In(keys) })) return false;
    await deliveries.insert(keys.map((key) => ({ pipelineId, key })));
    return true;
  }

  /** Deliveries can come out of order. Resolves to false if a later one about `key` has come. */
  async recordIfLatest(
    { id: pipelineId }: Pipeline,
    key: string,
    createdAt: Date,
  ): Promise<boolean> {
    const deliveries = this.db.unscoped(PushDelivery);
    if (await deliveries.existsBy({ pipelineId, key, createdAt: MoreThan(createdAt) }))
      return false;
    await deliveries.upsert({ pipelineId, key, createdAt }, ['pipelineId', 'key']);
    return true;
  }
}
