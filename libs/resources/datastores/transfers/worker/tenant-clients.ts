import { Injectable } from '@nestjs/common';
import { Containers, nameOf } from '#drivers';
import type { SqlClient } from '#drivers';
import { ENGINES } from '#engines';
import { Authority } from '#resources/certificates';
import { Credentials } from '../../connections/credentials.js';
import type { Datastore } from '../../datastore.entity.js';
import { OWNERS } from '../../dedicated/worker/endpoints/endpoint-addresses.js';
import type { ReplicaSet } from '../../replica-set.entity.js';
import type { Transfer } from '../transfer.entity.js';

/** Says how a transfer's helper logs in as the tenant. Call each method on the primary's host. */
@Injectable()
export class TenantClients {
  constructor(
    private readonly containers: Containers,
    private readonly credentials: Credentials,
    private readonly authority: Authority,
  ) {}

  /**
   * Undefined unless the server runs. The client uses the server's own loopback interface, so it needs no
   * published port and no rule in a security group. It uses TLS if the server has that.
   */
  async of(
    transfer: Transfer,
    set: ReplicaSet,
    primary: Datastore,
  ): Promise<SqlClient | undefined> {
    const server = await this.containers.inspect(nameOf(OWNERS.server(primary)));
    if (server?.phase !== 'running' || !set.image) return undefined;
    const { engine, image } = set;
    const login = {
      ...(await this.credentials.open(set)).login,
      host: '127.0.0.1',
      port: ENGINES[engine].port,
      database: transfer.databaseName,
      sslMode: 'prefer',
    };
    const authority = transfer.sealedUrl ? await this.authority.certificate() : undefined;
    return { id: transfer.id, engine, image, serverId: server.id, login, authority };
  }

  /** A step that was interrupted has left its helper behind. */
  async removeAllOf({ id }: Transfer): Promise<void> {
    await this.containers.removeAllOf(id);
  }
}
