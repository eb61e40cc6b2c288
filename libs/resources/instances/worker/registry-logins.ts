import { Injectable } from '@nestjs/common';
import type { OnApplicationBootstrap } from '@nestjs/common';
import { IsNull, Not } from 'typeorm';
import type { RegistryLogin } from '#drivers';
import { Database, DataKeys, FOR_UPDATE, Keyring, log } from '#platform';
import { Instance, LOGIN_PLACE } from '../instance.entity.js';
import { InstancesStore } from '../instances.store.js';

/**
 * Decrypts an instance's registry credentials, and moves those of earlier releases under a data
 * key.
 */
@Injectable()
export class RegistryLogins implements OnApplicationBootstrap {
  constructor(
    private readonly db: Database,
    private readonly store: InstancesStore,
    private readonly dataKeys: DataKeys,
    private readonly keyring: Keyring,
  ) {}

  async onApplicationBootstrap(): Promise<void> {
    const where = { sealedRegistryAuth: Not(IsNull()) };
    for (const { id } of await this.db.unscoped(Instance).find({ where, select: { id: true } })) {
      await this.db
        .transaction(() => this.moveUnderDataKey(id))
        .catch((err: unknown) => {
          log.warn({ err, resource_id: id }, 'registry credentials were not given a data key');
        });
    }
  }

  async of(instance: Instance): Promise<RegistryLogin | undefined> {
    const { id, sealedLogin, sealedRegistryAuth: earlier } = instance;
    if (earlier) return (await this.keyring.open(earlier, id)) as RegistryLogin;
    if (!sealedLogin) return undefined;
    return (await this.dataKeys.of(instance)).open(sealedLogin, LOGIN_PLACE) as RegistryLogin;
  }

  private async moveUnderDataKey(id: string): Promise<void> {
    const instance = await this.db.unscoped(Instance).findOne({ where: { id }, lock: FOR_UPDATE });
    if (!instance?.sealedRegistryAuth) return;
    const key = await this.dataKeys.create(instance);
    await this.store.replaceSealedLogin(id, key.seal(await this.of(instance), LOGIN_PLACE));
  }
}
