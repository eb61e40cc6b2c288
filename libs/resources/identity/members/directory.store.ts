import { Injectable } from '@nestjs/common';
import { ADMIN_EMAILS, Database, Handles, TENANT_SLUGS } from '#platform';
import { FIRST_OPERATOR_EMAIL } from '../users/user.entity.js';

/** Answers workers' questions about tenants and their people. */
@Injectable()
export class DirectoryStore {
  constructor(private readonly db: Database) {}

  /** A disabled user gets no mail, and the first operator has no real address. */
  @Handles(ADMIN_EMAILS)
  async adminEmailsOf(tenantId: string | null): Promise<string[]> {
    const isAdmin = `id IN (
      SELECT memberships.user_id FROM memberships JOIN roles ON roles.id = role_id
      WHERE memberships.tenant_id = $2 AND is_built_in AND roles.name IN ('owner', 'admin'))`;
    const users = await this.db.query<{ email: string }>(
      `SELECT email FROM users
       WHERE disabled_at IS NULL AND email <> $1 AND ${tenantId ? isAdmin : 'is_operator'} ORDER BY position`,
      tenantId ? [FIRST_OPERATOR_EMAIL, tenantId] : [FIRST_OPERATOR_EMAIL],
    );
    return users.map(({ email }) => email);
  }

  @Handles(TENANT_SLUGS)
  slugsOf(tenantIds: string[]): Promise<{ id: string; slug: string }[]> {
    return this.db.query('SELECT id, slug FROM tenants WHERE id = ANY($1)', [tenantIds]);
  }
}
