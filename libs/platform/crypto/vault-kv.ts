import { z } from 'zod';
import type { Settings } from '../config/settings.js';
import { Outage } from '../errors/errors.js';
import { SECOND_MS } from '../units/time.js';
import { faultOf, VaultApi } from './vault-api.js';
import type { VaultAnswer } from './vault-api.js';

const TIMEOUT_MS = 5 * SECOND_MS;
const VERSIONED = z.object({ version: z.number() });
const WRITTEN = z.object({ data: VERSIONED });
const ENTRY = z.object({ data: z.object({ data: z.unknown(), metadata: VERSIONED }) });
const NO_ENTRY = z.object({ errors: z.tuple([]) });

export interface KvEntry {
  /** 0 if there is no entry. */
  version: number;
  data: unknown;
}

/** One mount of version 2 of the KV engine. Each failure is an `Outage`, for the operator to end. */
export class VaultKv {
  private readonly api: VaultApi;

  constructor(
    url: string,
    readonly mount: string,
    settings: Settings,
  ) {
    this.api = new VaultApi(url, settings);
  }

  async read(path: string): Promise<KvEntry> {
    const answer = await this.send('GET', `data/${path}`);
    // A version that someone has deleted gets a 404 too, and is still the one that a write must name.
    const entry = ENTRY.safeParse(answer.json).data?.data;
    if (entry) return { version: entry.metadata.version, data: entry.data };
    if (answer.status === 404 && NO_ENTRY.safeParse(answer.json).success) {
      return { version: 0, data: null };
    }
    throw this.outageOf(answer);
  }

  /** False if the entry is no longer at `version`. Nothing is written then. */
  async replace(path: string, version: number, data: object): Promise<boolean> {
    const answer = await this.send('POST', `data/${path}`, { options: { cas: version }, data });
    if (WRITTEN.safeParse(answer.json).success) return true;
    if (answer.status === 400 && faultOf(answer).includes('check-and-set')) return false;
    throw this.outageOf(answer);
  }

  /** Removes every version. */
  async remove(path: string): Promise<void> {
    const answer = await this.send('DELETE', `metadata/${path}`);
    if (answer.status !== 204) throw this.outageOf(answer);
  }

  private send(method: 'GET' | 'POST' | 'DELETE', path: string, body?: object) {
    return this.api
      .send(method, `${this.mount}/${path}`, AbortSignal.timeout(TIMEOUT_MS), body)
      .catch((cause: unknown) => {
        throw new Outage('Vault is not answering.', { cause });
      });
  }

  private outageOf(answer: VaultAnswer): Outage {
    return new Outage(
      answer.status < 300
        ? `Vault's mount "${this.mount}" is not version 2 of the KV engine.`
        : `Vault refuses the request: ${faultOf(answer).replace(/\.$/, '')}.`,
    );
  }
}
