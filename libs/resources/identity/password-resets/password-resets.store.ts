import { Injectable } from '@nestjs/common';
import { MoreThan } from 'typeorm';
import { Database } from '#platform';
import { PasswordReset } from './password-reset.entity.js';

/** Resets belong to users, and to no tenant. */
@Injectable()
export class PasswordResetsStore {
  constructor(private readonly db: Database) {}

  private get resets() {
    return this.db.unscoped(PasswordReset);
  }

  async insert(reset: Pick<PasswordReset, 'id' | 'userId' | 'tokenHash' | 'expiresAt'>) {
    await this.resets.insert(reset);
  }

  async saveSealedToken(id: string, sealedToken: Buffer): Promise<void> {
    await this.resets.update(id, { sealedToken });
  }

  wasIssuedSince(userId: string, time: Date): Promise<boolean> {
    return this.resets.existsBy({ userId, createdAt: MoreThan(time) });
  }

  findUnexpired(tokenHash: string, now: Date): Promise<PasswordReset | null> {
    return this.resets.findOneBy({ tokenHash, expiresAt: MoreThan(now) });
  }

  async deleteAllOf(userId: string): Promise<void> {
    await this.resets.delete({ userId });
  }
}
