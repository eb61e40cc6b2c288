import { Injectable } from '@nestjs/common';
import { Raw } from 'typeorm';
import { BYTES_PER_MB, Database, Handles } from '#platform';
import { QUOTA_USAGE } from '#resources/identity';
import type { Amounts } from '#resources/identity';
import { IMAGES_IN_USE } from '#resources/images';
import type { ReadinessCheck } from './instance.entity.js';

/** A condition on `labels`. A key may itself contain a colon, so a tag is compared with each label as a whole. */
export const hasAllTags = (tags: string[]) =>
  Raw(
    (labels) =>
      `ARRAY(SELECT unnest(ARRAY[key, key || ':' || value]) FROM jsonb_each_text(${labels})) @> :tags`,
    { tags },
  );

/** The instances of one VPC on one host whose readiness checks are due. */
export interface DueChecks {
  hostId: string;
  vpcId: string;
  instances: {
    id: string;
    containerId: string;
    address: string;
    check: ReadinessCheck;
    failure: string | null;
  }[];
}

@Injectable()
export class InstancesStore {
  constructor(private readonly db: Database) {}

  @Handles(QUOTA_USAGE)
  async usedBy(tenantId: string): Promise<Partial<Amounts>> {
    const [used = {}] = await this.db.query<Partial<Amounts>>(
      `SELECT count(*) AS instances, coalesce(sum(cpus), 0) AS vcpus,
              coalesce(sum(ceil(memory_bytes / $2::float8)), 0) AS "memoryMb"
       FROM instances WHERE tenant_id = $1 AND holds_quota`,
      [tenantId, BYTES_PER_MB],
    );
    return used;
  }

  @Handles(IMAGES_IN_USE)
  async imagesOf(tenantId: string): Promise<string[]> {
    const sql = 'SELECT DISTINCT image FROM instances WHERE tenant_id = $1';
    return (await this.db.query<{ image: string }>(sql, [tenantId])).map(({ image }) => image);
  }

  /**
   * The readiness checks that fall due between two times, in seconds. Those of one VPC that have the
   * same interval fall due together, so that one process in the gateway makes them all.
   */
  checksDueBetween(afterSeconds: number, untilSeconds: number): Promise<DueChecks[]> {
    return this.db.prepared.query<DueChecks>(
      `SELECT host_id AS "hostId", vpc_id AS "vpcId", json_agg(json_build_object('id', id, 'containerId', container_id,
         'address', host(private_ip), 'check', readiness_check, 'failure', readiness_failure)) AS instances
       FROM instances, LATERAL (SELECT (readiness_check ->> 'interval_seconds')::integer AS period,
         get_byte(uuid_send(vpc_id), 0) AS shift) schedule
       WHERE readiness_check IS NOT NULL AND status = 'RUNNING' AND NOT is_warming_up
         AND deleted_at IS NULL AND ($1::bigint + shift) / period < ($2::bigint + shift) / period
       GROUP BY host_id, vpc_id`,
      [afterSeconds, untilSeconds],
    );
  }

  /** Replaces an earlier release's sealed registry credentials. `updated_at` stays as it is. */
  async replaceSealedLogin(id: string, sealedLogin: Buffer): Promise<void> {
    await this.db.query(
      'UPDATE instances SET sealed_login = $2, sealed_registry_auth = NULL WHERE id = $1',
      [id, sealedLogin],
    );
  }
}
