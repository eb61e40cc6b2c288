import { BADNAME, NODATA, NOTFOUND, Resolver } from 'node:dns/promises';
import { Inject, Injectable } from '@nestjs/common';
import { codeOf, SECOND_MS, SETTINGS } from '#platform';
import type { Settings } from '#platform';
import { selfAndParentsOf } from '../names.js';

/** The caller may be in a transaction, which Postgres ends after 5 s of silence. */
const DEADLINE_MS = 2 * SECOND_MS;
const RESEND_MS = 600;
const NO_RECORD: unknown[] = [NODATA, NOTFOUND, BADNAME];
const VALUE_PREFIX = 'cloudyard-tenant=';

export const recordNameOf = (host: string): string => `_cloudyard.${host}`;
export const recordValueOf = (tenantId: string): string => VALUE_PREFIX + tenantId;

interface Lookup {
  name: string;
  values: string[];
  /** The resolver's code, if it gave no answer. */
  failure?: string;
}

/** Reads the TXT records with which the owner of a DNS zone names a tenant. */
@Injectable()
export class DnsProofs {
  constructor(@Inject(SETTINGS) private readonly settings: Settings) {}

  /**
   * Why DNS does not give the host to the tenant. The record nearest to the host decides, so the
   * owner of a zone can give one part of it to another tenant.
   */
  async objectionTo(host: string, tenantId: string): Promise<string | undefined> {
    const lookups = await this.lookUp(selfAndParentsOf(host).map(recordNameOf));
    const nearest = lookups.find(({ values, failure }) => failure ?? values.length > 0);
    if (!nearest) return 'DNS has no such record yet.';
    if (nearest.failure) return `${nearest.name} could not be looked up (${nearest.failure}).`;
    if (nearest.values.includes(recordValueOf(tenantId))) return undefined;
    return `The record at ${nearest.name} names another tenant.`;
  }

  private async lookUp(names: string[]): Promise<Lookup[]> {
    const { CLOUDYARD_DNS_SERVERS: servers } = this.settings;
    const resolver = new Resolver({ timeout: RESEND_MS });
    if (servers.length > 0) resolver.setServers(servers);
    const deadline = setTimeout(() => resolver.cancel(), DEADLINE_MS);
    const lookups = names.map(async (name): Promise<Lookup> => {
      try {
        // Some DNS providers keep the quotes and spaces that were pasted into their forms.
        const values = (await resolver.resolveTxt(name))
          .map((parts) => parts.join('').replace(/["\s]/g, '').toLowerCase())
          .filter((value) => value.startsWith(VALUE_PREFIX));
        return { name, values };
      } catch (error) {
        const code = codeOf(error) ?? 'unknown';
        if (NO_RECORD.includes(code)) return { name, values: [] };
        return { name, values: [], failure: code === 'ECANCELLED' ? 'no answer in 2 s' : code };
      }
    });
    return Promise.all(lookups).finally(() => clearTimeout(deadline));
  }
}
