import { Injectable } from '@nestjs/common';
import { MoreThan } from 'typeorm';
import { Database, hashToken } from '#platform';
import { Invitation } from './invitation.entity.js';

@Injectable()
export class InvitationsStore {
  constructor(private readonly db: Database) {}

  /** In any tenant, since the invited user is not a member yet. */
  async lockByToken(token: string, email: string): Promise<Invitation | undefined> {
    return (await this.lockOpen({ tokenHash: hashToken(token), email }))[0];
  }

  /** For an address that its owner has proved in another way. One for each tenant, oldest first. */
  async lockAllFor(email: string): Promise<Invitation[]> {
    const all = await this.lockOpen({ email });
    return [...new Map(all.map((it) => [it.tenantId, it])).values()];
  }

  async deleteMadeBy(maker: { userId: string; tenantId?: string }): Promise<void> {
    await this.db.unscoped(Invitation).delete(maker);
  }

  /** The maker is checked too, since they may have made one in the instant that they were shut out. */
  private lockOpen(where: { email: string; tokenHash?: string }): Promise<Invitation[]> {
    return this.db
      .unscoped(Invitation)
      .createQueryBuilder('own')
      .where({ ...where, expiresAt: MoreThan(new Date()) })
      .andWhere(
        `EXISTS (SELECT FROM memberships JOIN users ON users.id = memberships.user_id
           WHERE users.id = own.user_id AND memberships.tenant_id = own.tenant_id AND disabled_at IS NULL)`,
      )
      .orderBy('own.position')
      .setLock('pessimistic_write')
      .getMany();
  }
}
