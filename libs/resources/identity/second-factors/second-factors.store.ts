import { Injectable } from '@nestjs/common';
import { Database } from '#platform';
import { SecondFactor } from './second-factor.entity.js';

@Injectable()
export class SecondFactorsStore {
  constructor(private readonly db: Database) {}

  private get factors() {
    return this.db.unscoped(SecondFactor);
  }

  find(userId: string): Promise<SecondFactor | null> {
    return this.factors.findOneBy({ id: userId });
  }

  async put(factor: SecondFactor): Promise<void> {
    await this.factors.upsert(factor, ['id']);
  }

  async update(userId: string, change: Partial<SecondFactor>): Promise<void> {
    await this.factors.update(userId, change);
  }

  /** Resolves to whether the user had one. */
  async delete(userId: string): Promise<boolean> {
    return Boolean((await this.factors.delete(userId)).affected);
  }
}
