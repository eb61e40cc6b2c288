import { Injectable } from '@nestjs/common';
import { Database, Handles } from '#platform';
import { ACTOR_NAMES } from '#resources/history';
import type { ActorName } from '#resources/history';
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

  async rememberDeleted(actor: FormerActor): Promise<void> {
    await this.db.unscoped(FormerActor).insert(actor);
  }
}
