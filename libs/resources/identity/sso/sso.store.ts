import { Injectable } from '@nestjs/common';
import { isUUID } from 'class-validator';
import { MoreThan } from 'typeorm';
import { Database, FOR_UPDATE, Page, pageOf, PageQuery } from '#platform';
import { SsoAttempt, SsoLink } from './sso.entity.js';

@Injectable()
export class SsoStore {
  constructor(private readonly db: Database) {}

  private get attempts() {
    return this.db.unscoped(SsoAttempt);
  }

  private get links() {
    return this.db.unscoped(SsoLink);
  }

  async addAttempt(attempt: SsoAttempt): Promise<void> {
    await this.attempts.insert(attempt);
  }

  findAttempt(state: string): Promise<SsoAttempt | null> {
    return this.attempts.findOneBy({ state, expiresAt: MoreThan(new Date()) });
  }

  /** Of several concurrent callers, one gets it. */
  async takeAttempt(state: string): Promise<SsoAttempt | null> {
    const where = { state, expiresAt: MoreThan(new Date()) };
    const attempt = await this.attempts.findOne({ where, lock: FOR_UPDATE });
    if (attempt) await this.attempts.delete({ state });
    return attempt;
  }

  findLink(issuer: string, subject: string): Promise<SsoLink | null> {
    return this.links.findOneBy({ issuer, subject });
  }

  async findLinkOf(userId: string, id: string): Promise<SsoLink | null> {
    return isUUID(id, 'loose') ? this.links.findOneBy({ userId, id }) : null;
  }

  countLinksOf(userId: string): Promise<number> {
    return this.links.countBy({ userId });
  }

  pageLinksOf(userId: string, query: PageQuery): Promise<Page<SsoLink>> {
    return pageOf(this.links, query, { where: { userId } });
  }

  async addLink(link: Pick<SsoLink, 'userId' | 'issuer' | 'subject'>): Promise<void> {
    await this.links.insert(link);
  }

  async deleteLink(id: string): Promise<void> {
    await this.links.delete(id);
  }
}
