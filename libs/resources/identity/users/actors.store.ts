import { Injectable } from '@nestjs/common';
import { Database, Handles } from '#platform';
import { ACTOR_NAMES } from '#resources/history';
import type { ActorName } from '#resources/history';
import { permissionsOf } from '../roles/permissions.js';
import type { Role } from '../roles/role.entity.js';
import { FormerActor } from './former-actor.entity.js';

/** Users and service accounts, past and present. */
@Injectable()
export class ActorsStore {
  constructor(private readonly db: Database) {}

  @Handles(ACTOR_NAMES)
  namesOf(ids: string[]): Promise<ActorName[]> {
    return this.db.query<ActorName>(
      `SELECT id, email AS name FROM users WHERE id = ANY($1)
       UNION ALL SELECT id, name || ' (service account)' FROM service_accounts WHERE id = ANY($1)
       UNION ALL SELECT id, format('%s (deleted %s)', name, kind) FROM former_actors WHERE id = ANY($1)`,
      [ids],
    );
  }

  /** The email address of this user, if they have been disabled or deleted. */
  async emailIfShutOut(id: string): Promise<string | undefined> {
    const [user] = await this.db.query<{ email: string }>(
      `SELECT email FROM users WHERE id = $1 AND disabled_at IS NOT NULL
       UNION ALL SELECT name FROM former_actors WHERE id = $1 AND kind = 'user'`,
      [id],
    );
    return user?.email;
  }

  /**
   * What a user may do in a tenant now, which is nothing once they have left it or been shut out.
   * Undefined for a service account.
   */
  async permissionsOfUser(id: string, tenantId: string): Promise<string[] | undefined> {
    const [user] = await this.db.prepared.query<Pick<Role, 'name' | 'isBuiltIn' | 'permissions'>>(
      `SELECT role.name, role.is_built_in AS "isBuiltIn", coalesce(role.permissions, '{}') AS permissions
       FROM users LEFT JOIN (memberships member JOIN roles role ON role.id = member.role_id)
         ON member.user_id = users.id AND member.tenant_id = $2 AND users.disabled_at IS NULL
       WHERE users.id = $1
       UNION ALL SELECT name, false, '{}' FROM former_actors WHERE id = $1 AND kind = 'user'`,
      [id, tenantId],
    );
    return user && permissionsOf(user);
  }

  async rememberDeleted(actor: FormerActor): Promise<void> {
    await this.db.unscoped(FormerActor).insert(actor);
  }
}
