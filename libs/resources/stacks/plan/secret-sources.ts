import { randomUUID } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { assertPermitted } from '#platform';
import { Connections, DatastoresStore, PERMISSION_TO_CONNECT } from '#resources/datastores';
import { AccountKeys, ServiceAccountsService } from '#resources/identity';
import { SecretsService } from '#resources/secrets';
import type { CreateSecretDto } from '#resources/secrets';
import { sourceOf } from '../file/entry.js';
import type { Entry } from '../file/entry.js';
import { unlessMissing } from './resource-clients.js';

/** The values of a stack's secrets. */
@Injectable()
export class SecretSources {
  constructor(
    private readonly secrets: SecretsService,
    private readonly datastores: DatastoresStore,
    private readonly connections: Connections,
    private readonly accounts: ServiceAccountsService,
    private readonly keys: AccountKeys,
  ) {}

  async currentValueOf({ name }: Entry): Promise<string> {
    return (await this.secrets.read(name)).value;
  }

  /** Undefined for an API key, which is made once, and for a database that does not exist yet. */
  async desiredValueOf(entry: Entry): Promise<string | undefined> {
    const { database, cache } = sourceOf(entry);
    const ref = database ?? cache;
    if (!ref) return entry.fields.value as string | undefined;
    const kind = database ? 'database' : 'cache';
    assertPermitted(PERMISSION_TO_CONNECT[kind]);
    const resource = await this.datastores.holderOfAddress(kind, ref).catch(unlessMissing);
    const connection = resource && (await this.connections.of(resource));
    return connection?.private_connection_string ?? connection?.connection_string;
  }

  /** The key is that of a service account with the caller's permissions, which goes with the secret. */
  async createWithKey(request: CreateSecretDto, label: string): Promise<void> {
    const id = randomUUID();
    const name = `${label} (secret ${request.name})`;
    const account = await this.accounts.insert({ name, grants: this.accounts.callersGrants() }, id);
    const { secret: value } = await this.keys.issue(account, { type: 'api' });
    await this.secrets.create({ ...request, value }, id);
  }
}
