import { Inject, Injectable } from '@nestjs/common';
import type { OnApplicationBootstrap } from '@nestjs/common';
import { actingAs, BootError, Database, hashToken, log, SETTINGS } from '#platform';
import type { Settings } from '#platform';
import { History } from '#resources/history';
import { ApiKey } from '../keys/api-key.entity.js';
import { KeysService } from '../keys/keys.service.js';
import { User } from '../users/user.entity.js';
import { FIRST_OPERATOR_EMAIL, UsersService } from '../users/users.service.js';
import { SpentOperatorKey } from './spent-operator-key.entity.js';

/** Installs `CLOUDYARD_OPERATOR_KEY`. A new value replaces the last, which recovers from its loss. */
@Injectable()
export class FirstOperator implements OnApplicationBootstrap {
  constructor(
    @Inject(SETTINGS) private readonly settings: Settings,
    private readonly db: Database,
    private readonly users: UsersService,
    private readonly keys: KeysService,
    private readonly history: History,
  ) {}

  async onApplicationBootstrap(): Promise<void> {
    const key = this.settings.CLOUDYARD_OPERATOR_KEY;
    if (key) await this.db.transaction(() => this.install(key));
    else if (!(await this.db.unscoped(User).existsBy({ isOperator: true }))) {
      log.warn('there is no platform operator: set CLOUDYARD_OPERATOR_KEY to make the first');
    }
  }

  private async install(key: string): Promise<void> {
    const hash = hashToken(key);
    await this.db.lock('operators');
    if (await this.db.unscoped(SpentOperatorKey).existsBy({ hash })) return;
    if (await this.db.unscoped(ApiKey).existsBy({ hash })) {
      throw new BootError('CLOUDYARD_OPERATOR_KEY is already an API key. Choose a new value.');
    }
    await this.db.unscoped(SpentOperatorKey).insert({ hash });

    const email = FIRST_OPERATOR_EMAIL;
    const user =
      (await this.db.unscoped(User).findOneBy({ email })) ??
      (await this.users.create({ email, name: 'Operator' }));
    await this.db.unscoped(User).update(user.id, { isOperator: true });
    await this.keys.revokeAll({ origin: 'settings' });
    await actingAs(user.id, user.homeTenantId, async () => {
      const fields = { name: 'operator', origin: 'settings', expiresAt: null } as const;
      await this.history.record('api_key.install', await this.keys.issue(fields, key));
    });
  }
}
