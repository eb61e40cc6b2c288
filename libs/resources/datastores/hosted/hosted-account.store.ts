import { Injectable } from '@nestjs/common';
import { Database, Handles } from '#platform';
import { PROBLEMS } from '#resources/model';
import type { Problem } from '#resources/model';
import { HostedAccount } from './hosted-account.entity.js';

const NEON = { provider: 'neon' } as const;

@Injectable()
export class HostedAccountStore {
  constructor(private readonly db: Database) {}

  private get accounts() {
    return this.db.unscoped(HostedAccount);
  }

  /** Null if no worker has ever had a key. */
  find(): Promise<HostedAccount | null> {
    return this.accounts.findOneBy(NEON);
  }

  async recordKey(hasKey: boolean): Promise<void> {
    if (hasKey) await this.accounts.upsert({ ...NEON, hasKey }, ['provider']);
    else await this.accounts.update(NEON, { hasKey, fault: null });
  }

  async recordFault(fault: string | null): Promise<void> {
    await this.accounts.update(NEON, { fault });
  }

  @Handles(PROBLEMS)
  async problems(): Promise<Problem[]> {
    const faulty = await this.db.prepared.find(HostedAccount, 'WHERE fault IS NOT NULL');
    return faulty.map(({ id, fault }) => ({
      rule: 'degraded',
      subject: { id, tenantId: null, type: 'account', name: 'Neon' },
      reason: fault ?? '',
    }));
  }
}
