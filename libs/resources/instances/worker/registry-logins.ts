import { Injectable } from '@nestjs/common';
import type { OnApplicationBootstrap } from '@nestjs/common';
import { IsNull, Not } from 'typeorm';
import type { RegistryLogin } from '#drivers';
import { Database, DataKeys, FOR_UPDATE, Keyring, log } from '#platform';
import { Instance, LOGIN_PLACE } from '../instance.entity.js';

/** Opens an instance's registry credentials, and gives a data key to those of earlier releases. */
@Injectable()
export class RegistryLogins implements OnApplicationBootstrap {
  constructor(
    private readonly db: Database,
    private readonly dataKeys: DataKeys,
    private readonly keyring: Keyring,
  ) {}

  async onApplicationBootstrap(): Promise<void> {
    const where = { sealedRegistryAuth: Not(IsNull()) };
    for (const { id } of await this.db.unscoped(Instance).find({ where, select: { id: true } })) {
      await this.db
        .transaction(() => this.envelop(id))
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

  private async envelop(id: string): Promise<void> {
    const instance = await this.db.unscoped(Instance).findOne({ where: { id }, lock: FOR_UPDATE });
    if (!instance?.sealedRegistryAuth) return;
    const key = await this.dataKeys.create(instance);
    await this.db.query(
      'UPDATE instances SET sealed_login = $2, sealed_registry_auth = NULL WHERE id = $1',
      [id, key.seal(await this.of(instance), LOGIN_PLACE)],
    );
  }
}
