import { z } from 'zod';
import type { Settings } from '../config/settings.js';
import { Outage } from '../errors/errors.js';
import { faultOf, VaultApi } from './vault-api.js';

const KEY = z.object({ supports_encryption: z.boolean(), derived: z.boolean().optional() });
const ENCRYPTED = z.object({ ciphertext: z.string().min(1) });
const DECRYPTED = z.object({ plaintext: z.base64() });

/** Vault or OpenBao refused a request. The message is the server's own. */
export class TransitRefusal extends Error {
  constructor(
    readonly status: number,
    message: string,
  ) {
    super(message);
  }
}

/** The HTTP API of the Transit engine of Vault and OpenBao. */
export class Transit {
  private readonly api: VaultApi;
  private readonly mount: string;

  constructor(url: string, settings: Settings) {
    this.api = new VaultApi(url, settings);
    this.mount = settings.CLOUDYARD_VAULT_MOUNT;
  }

  describe(name: string, signal: AbortSignal) {
    return this.call(`keys/${name}`, KEY, signal);
  }

  async encrypt(name: string, plain: Buffer, signal: AbortSignal): Promise<string> {
    const body = { plaintext: plain.toString('base64') };
    return (await this.call(`encrypt/${name}`, ENCRYPTED, signal, body)).ciphertext;
  }

  async decrypt(name: string, ciphertext: string, signal: AbortSignal): Promise<Buffer> {
    const { plaintext } = await this.call(`decrypt/${name}`, DECRYPTED, signal, { ciphertext });
    return Buffer.from(plaintext, 'base64');
  }

  private async call<T>(path: string, data: z.ZodType<T>, signal: AbortSignal, body?: object) {
    const answer = await this.api
      .send(body ? 'POST' : 'GET', `${this.mount}/${path}`, signal, body)
      .catch((cause: unknown) => {
        throw new Outage('The key provider is not answering.', { cause });
      });
    const { status, json } = answer;
    if (status !== 200) {
      const fault = faultOf(answer);
      if ([400, 403, 404].includes(status)) throw new TransitRefusal(status, fault);
      throw new Outage(`The key provider cannot serve now: ${fault}.`);
    }
    const parsed = z.object({ data }).safeParse(json);
    if (!parsed.success) throw new Outage('The key provider did not answer as Transit does.');
    return parsed.data.data;
  }
}
