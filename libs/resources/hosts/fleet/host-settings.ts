import { ApiError, changedFields, quote } from '#platform';
import type { UpdateHostDto } from './host-request.dto.js';
import { Host } from './host.entity.js';

/** The column of each request field that is stored as it is given. */
const COLUMN_BY_FIELD = {
  name: 'name',
  address: 'address',
  publish_address: 'publishAddress',
  public_host: 'publicHost',
  zone: 'zone',
  labels: 'labels',
  cpu_overcommit: 'cpuOvercommit',
  memory_overcommit: 'memoryOvercommit',
  encryption: 'wantsEncryption',
} as const satisfies Partial<Record<keyof UpdateHostDto, keyof Host>>;

const FIELDS = Object.keys(COLUMN_BY_FIELD) as (keyof typeof COLUMN_BY_FIELD)[];

export const settingsOf = (request: UpdateHostDto): Partial<Host> =>
  Object.fromEntries(FIELDS.map((field) => [COLUMN_BY_FIELD[field], request[field]]));

/** The old and the new value of each setting that a request changes. Credentials are not among them. */
export function changedSettingsOf(host: Host, request: UpdateHostDto): object {
  const given = FIELDS.filter((field) => request[field] !== undefined);
  return changedFields<object>(
    Object.fromEntries(given.map((field) => [field, host[COLUMN_BY_FIELD[field]]])),
    Object.fromEntries(given.map((field) => [field, request[field]])),
  );
}

export function assertDistinct(request: UpdateHostDto, others: Host[]): void {
  for (const field of ['name', 'address', 'url'] as const) {
    const given = request[field]?.toLowerCase();
    const duplicate = given && others.find((other) => other[field]?.toLowerCase() === given);
    if (!duplicate) continue;
    const message = `The host ${quote(duplicate.name)} has that ${field} already.`;
    throw new ApiError('CONFLICT', message, { fields: { [field]: 'is taken' } });
  }
}
