import { Injectable } from '@nestjs/common';
import { LessThan } from 'typeorm';
import { Database } from '#platform';
import type { ReplicaSet } from '../replica-set.entity.js';
import { LentLogin } from './lent-login.entity.js';

/** Call each method with the set locked, so that no rotation passes a login that is being lent. */
@Injectable()
export class LentLoginsStore {
  constructor(private readonly db: Database) {}

  private get logins() {
    return this.db.unscoped(LentLogin);
  }

  async add({ id: setId, loginVersion }: ReplicaSet, borrowerId: string): Promise<void> {
    await this.logins.upsert({ borrowerId, setId, loginVersion }, ['borrowerId', 'setId']);
  }

  /** For a login that has passed from one set to another. */
  async move(fromSetId: string, setId: string): Promise<void> {
    await this.logins.delete({ setId });
    await this.logins.update({ setId: fromSetId }, { setId });
  }

  isCurrentLent({ id: setId, loginVersion }: ReplicaSet): Promise<boolean> {
    return this.logins.existsBy({ setId, loginVersion });
  }

  isPreviousLent({ id: setId, loginVersion }: ReplicaSet): Promise<boolean> {
    return this.logins.existsBy({ setId, loginVersion: LessThan(loginVersion) });
  }
}
