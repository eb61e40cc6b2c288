import { Injectable } from '@nestjs/common';
import { Authority } from '#resources/certificates';
import { notRunning } from '../datastore-errors.js';
import type { DatastoreWithSet } from '../datastore.entity.js';
import type { ReplicaSet } from '../replica-set.entity.js';
import { connectionOf, privateConnectionOf } from './connection-strings.js';
import type { PrivateConnection } from './connection-strings.js';
import type { ConnectionDto } from './connection.dto.js';
import { Credentials } from './credentials.js';
import type { Login } from './credentials.js';

/** Says how to connect to a database or a cache. */
@Injectable()
export class Connections {
  constructor(
    private readonly credentials: Credentials,
    private readonly authority: Authority,
  ) {}

  /** @param login is the datastore's own by default. */
  async of(resource: DatastoreWithSet, login?: Login): Promise<ConnectionDto> {
    const { set } = resource;
    const connection = connectionOf(resource, login ?? (await this.credentials.open(set)).login);
    if (!connection) throw notRunning(resource);
    return { ...connection, ca_certificate: await this.authorityOf(set) };
  }

  /** Undefined while a shared server has yet to take it. */
  async insideVpc(resource: DatastoreWithSet): Promise<PrivateConnection | undefined> {
    const { set } = resource;
    const connection = privateConnectionOf(resource, (await this.credentials.open(set)).login);
    return connection && { ...connection, authority: await this.authorityOf(set) };
  }

  private async authorityOf({ hasTls }: ReplicaSet): Promise<string | undefined> {
    return hasTls ? this.authority.certificate() : undefined;
  }
}
