import { Inject, Injectable } from '@nestjs/common';
import type { OnApplicationBootstrap } from '@nestjs/common';
import { actingAs, BootError, Database, hashToken, log, SETTINGS } from '#platform';
import type { Settings } from '#platform';
import { History } from '#resources/history';
import { ApiKeysStore } from '../keys/api-keys.store.js';
import { KeysService } from '../keys/keys.service.js';
import { UsersService } from '../users/users.service.js';
import { UsersStore } from '../users/users.store.js';
import { SpentOperatorKeysStore } from './spent-operator-keys.store.js';
import { FIRST_OPERATOR_EMAIL } from '../users/user.entity.js';

/**
 * Installs `CLOUDYARD_OPERATOR_KEY` as a key of the first operator. A new value replaces the last,
 * which is the way to recover from a lost key.
 */
@Injectable()
export class OperatorKeyInstaller implements OnApplicationBootstrap {
  constructor(
    @Inject(SETTINGS) private readonly settings: Settings,
    private readonly db: Database,
    private readonly users: UsersService,
    private readonly usersStore: UsersStore,
    private readonly keys: KeysService,
    private readonly keysStore: ApiKeysStore,
    private readonly spentKeys: SpentOperatorKeysStore,
    private readonly history: History,
  ) {}

  async onApplicationBootstrap(): Promise<void> {
    const key = this.settings.CLOUDYARD_OPERATOR_KEY;
    if (key) await this.db.transaction(() => this.install(key));
    else if (!(await this.usersStore.hasOperator())) {
      log.warn('there is no platform operator: set CLOUDYARD_OPERATOR_KEY to make the first');
    }
  }

  private async install(key: string): Promise<void> {
    const hash = hashToken(key);
    await this.db.lock('operators');
    if (await this.spentKeys.has(hash)) return;
    if (await this.keysStore.existsWithHash(hash)) {
      throw new BootError('CLOUDYARD_OPERATOR_KEY is already an API key. Choose a new value.');
    }
    await this.spentKeys.add(hash);

    const email = FIRST_OPERATOR_EMAIL;
    const found = await this.usersStore.findByEmail(email);
    const user = found ?? (await this.users.create({ email, name: 'Operator' }));
    const tenantId =
      user.homeTenantId ?? (await this.users.givePersonalTenant(user)).defaultTenantId;
    await this.usersStore.update(user.id, { isOperator: true, disabledAt: null });
    await this.keys.revokeAll({ origin: 'settings' });
    await actingAs(user.id, tenantId, async () => {
      const fields = { name: 'operator', origin: 'settings', expiresAt: null } as const;
      await this.history.record('api_key.install', await this.keys.issue(fields, key));
    });
  }
}
