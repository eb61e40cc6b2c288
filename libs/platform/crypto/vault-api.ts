import { z } from 'zod';
import type { Settings } from '../config/settings.js';

const ERRORS = z.object({ errors: z.array(z.string()) });
const MAX_FAULT_LENGTH = 200;

export interface VaultAnswer {
  status: number;
  json: unknown;
}

/** The server's own words for an answer that is no success. */
export function faultOf({ status, json }: VaultAnswer): string {
  const message = ERRORS.safeParse(json).data?.errors.join('; ').replace(/\s+/g, ' ').trim();
  return message ? message.slice(0, MAX_FAULT_LENGTH) : `status ${status}`;
}

/** Sends requests to Vault or OpenBao, with the operator's token. */
export class VaultApi {
  constructor(
    private readonly url: string,
    private readonly settings: Settings,
  ) {}

  /** Rejects only if there is no answer. */
  async send(
    method: 'GET' | 'POST' | 'DELETE',
    path: string,
    signal: AbortSignal,
    body?: object,
  ): Promise<VaultAnswer> {
    const { CLOUDYARD_VAULT_TOKEN: token, CLOUDYARD_VAULT_NAMESPACE: namespace } = this.settings;
    const response = await fetch(`${this.url.replace(/\/+$/, '')}/v1/${path}`, {
      method,
      headers: {
        'Content-Type': 'application/json',
        'X-Vault-Request': 'true',
        ...(token && { 'X-Vault-Token': token }),
        ...(namespace && { 'X-Vault-Namespace': namespace }),
      },
      body: body && JSON.stringify(body),
      // A redirect would carry the token, and a secret, to an address that the operator did not name.
      redirect: 'manual',
      signal,
    });
    return { status: response.status, json: jsonOf(await response.text()) };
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
