import { Injectable } from '@nestjs/common';
import { Database, FOR_UPDATE } from '#platform';
import { AccessPolicy } from './policy.entity.js';

@Injectable()
export class PolicyStore {
  constructor(private readonly db: Database) {}

  get(): Promise<AccessPolicy> {
    return this.db.unscoped(AccessPolicy).findOneByOrFail({});
  }

  lock(): Promise<AccessPolicy> {
    return this.db.unscoped(AccessPolicy).findOneOrFail({ where: {}, lock: FOR_UPDATE });
  }

  async save({ id, ...rules }: AccessPolicy): Promise<void> {
    await this.db.unscoped(AccessPolicy).update(id, rules);
  }
}
