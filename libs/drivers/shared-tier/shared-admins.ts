import { Inject, Injectable } from '@nestjs/common';
import { sharedServersSettingOf } from '#engines';
import { Outage, WORKER_SETTINGS, WorkerKey } from '#platform';
import type { WorkerSettings } from '#platform';
import { MongodbAdmin } from './mongodb/mongodb-admin.js';
import { PostgresAdmin } from './postgres-admin.js';
import { RedisAdmin } from './redis-admin.js';
import { agentOf } from './server-admin.js';
import type { ServerAdmin, TenantAccount } from './server-admin.js';

/** The shared servers that this worker's settings list. Their admin logins are stored nowhere. */
@Injectable()
export class SharedAdmins {
  readonly all: ServerAdmin[];

  constructor(@Inject(WORKER_SETTINGS) settings: WorkerSettings, key: WorkerKey) {
    const passwordOf = (account: TenantAccount) => key.digest(`password of ${agentOf(account)}`);
    this.all = [
      ...settings.CLOUDYARD_SHARED_POSTGRES_URLS.map((it) => new PostgresAdmin(it, passwordOf)),
      ...settings.CLOUDYARD_SHARED_REDIS_URLS.map((it) => new RedisAdmin(it, passwordOf)),
      ...settings.CLOUDYARD_SHARED_MONGODB_URLS.map((it) => new MongodbAdmin(it, passwordOf)),
    ];
  }

  of({ engine, name }: { engine: string; name: string }): ServerAdmin {
    const admin = this.all.find((it) => it.engine === engine && it.setting.name === name);
    if (admin) return admin;
    const setting = sharedServersSettingOf(engine);
    throw new Outage(`The shared server ${name} is missing from a worker's ${setting}.`);
  }
}
