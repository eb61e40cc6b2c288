import { Injectable } from '@nestjs/common';
import { MoreThan } from 'typeorm';
import { Database, FOR_UPDATE, hashToken } from '#platform';
import { Invitation } from './invitation.entity.js';
import { Membership } from './membership.entity.js';

@Injectable()
export class InvitationsStore {
  constructor(private readonly db: Database) {}

  /** In any tenant, since the invited user is not a member yet. An expired one is not found. */
  lockByToken(token: string, email: string): Promise<Invitation | null> {
    const where = { tokenHash: hashToken(token), email, expiresAt: MoreThan(new Date()) };
    return this.db.unscoped(Invitation).findOne({ where, lock: FOR_UPDATE });
  }

  async deleteMadeBy({ tenantId, userId }: Membership): Promise<void> {
    await this.db.unscoped(Invitation).delete({ tenantId, userId });
  }
}
