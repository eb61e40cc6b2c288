import type { Hook } from '#platform';

/** What a resource holds of its host and its tenant's quota, whether or not it uses it. */
export interface Reservation {
  /** Null if it has no type of its own. */
  instanceType: string | null;
  cpus: number;
  memoryBytes: number;
}

/** HTTP responses, or for TCP only connections, since the last round. */
export interface Traffic {
  /** For how long they were counted. */
  seconds: number;
  requests: number;
  responses: number;
  /** The responses with a 5xx status. */
  errors: number;
  /** The sum over all responses. */
  latencyMs: number;
}

/** A resource whose use is recorded. */
export interface Metered {
  id: string;
  tenantId: string;
  /** As users know it. A part without a type has no history of its own. */
  type?: string;
  name: string;
  createdAt: Date;
  deletedAt: Date | null;
  /** Its figures are added to that resource's, as a member's are to its group's. */
  partOf?: string;
  /** The container that it should have, by the kind and the id in its labels. */
  container?: { hostId: string; kind: string; id: string };
  reservation?: Reservation;
  /** The storage that it has reserved. */
  storageBytes?: number;
  /** What its container writes outside volumes is measured, as `diskBytes`. */
  hasOwnDisk?: boolean;
  /** Undefined unless it has been measured. */
  diskBytes?: number;
}

/** Every resource of all tenants whose use is recorded. The leader asks once in each round. */
export const METERED: Hook<[], Metered[]> = { name: 'metered resources' };

/** The traffic that has been counted since the last call, by the id of a balancer or an instance. */
export const TAKE_TRAFFIC: Hook<[], Map<string, Traffic>> = { name: 'take traffic' };

/** The select list of what every `Metered` has, for a provisioned table with the alias `own`. */
export const METERED_COLUMNS = `own.id, own.tenant_id AS "tenantId", own.name,
  own.created_at AS "createdAt", own.deleted_at AS "deletedAt"`;
export type MeteredRow = Pick<Metered, 'id' | 'tenantId' | 'name' | 'createdAt' | 'deletedAt'>;
