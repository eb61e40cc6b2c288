import { z } from 'zod';
import type { Settings } from '../config/settings.js';
import { Outage } from '../errors/errors.js';

const ERRORS = z.object({ errors: z.array(z.string()) });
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
  constructor(
    private readonly url: string,
    private readonly settings: Settings,
  ) {}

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
    const { status, text } = await this.send(path, signal, body).catch((cause: unknown) => {
      throw new Outage('The key provider is not answering.', { cause });
    });
    const json = jsonOf(text);
    if (status !== 200) {
      const message = ERRORS.safeParse(json).data?.errors.join('; ').replace(/\s+/g, ' ').trim();
      const fault = message ? message.slice(0, 200) : `status ${status}`;
      if ([400, 403, 404].includes(status)) throw new TransitRefusal(status, fault);
      throw new Outage(`The key provider cannot serve now: ${fault}.`);
    }
    const parsed = z.object({ data }).safeParse(json);
    if (!parsed.success) throw new Outage('The key provider did not answer as Transit does.');
    return parsed.data.data;
  }

  private async send(path: string, signal: AbortSignal, body?: object) {
    const { CLOUDYARD_VAULT_TOKEN: token, CLOUDYARD_VAULT_NAMESPACE: namespace } = this.settings;
    const mount = `${this.url.replace(/\/+$/, '')}/v1/${this.settings.CLOUDYARD_VAULT_MOUNT}`;
    const response = await fetch(`${mount}/${path}`, {
      method: body ? 'POST' : 'GET',
      headers: {
        'Content-Type': 'application/json',
        'X-Vault-Request': 'true',
        ...(token && { 'X-Vault-Token': token }),
        ...(namespace && { 'X-Vault-Namespace': namespace }),
      },
      body: body && JSON.stringify(body),
      // A redirect would carry the token, and a key, to an address that the operator did not name.
      redirect: 'manual',
      signal,
    });
    return { status: response.status, text: await response.text() };
  }
}

/** A proxy in between may answer with an HTML page. */
function jsonOf(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}
