import { Injectable } from '@nestjs/common';
import { Database } from '#platform';
import { SpentOperatorKey } from './spent-operator-key.entity.js';

@Injectable()
export class SpentOperatorKeysStore {
  constructor(private readonly db: Database) {}

  has(hash: string): Promise<boolean> {
    return this.db.unscoped(SpentOperatorKey).existsBy({ hash });
  }

  async add(hash: string): Promise<void> {
    await this.db.unscoped(SpentOperatorKey).insert({ hash });
  }
}
