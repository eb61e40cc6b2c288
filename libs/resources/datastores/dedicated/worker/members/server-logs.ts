import { Injectable } from '@nestjs/common';
import { Database, Handles } from '#platform';
import { logSubjectOf } from '#resources/logs';
import type { LogSubject } from '#resources/logs';
import { Datastore } from '../../../datastore.entity.js';
import { SERVER_KIND } from '../endpoints/endpoint-addresses.js';

/** Each dedicated server has a log, under the id of its database, replica or cache. */
@Injectable()
export class ServerLogs {
  constructor(private readonly db: Database) {}

  @Handles(logSubjectOf(SERVER_KIND))
  async subjectOf(id: string): Promise<LogSubject | undefined> {
    const datastore = await this.db.unscoped(Datastore).findOneBy({ id });
    if (!datastore) return undefined;
    return {
      log: { id, tenantId: datastore.tenantId, type: datastore.kind, name: datastore.name },
    };
  }
}
