import { Injectable } from '@nestjs/common';
import { DAY_MS } from '#platform';
import { OwnKeys } from './own-keys.store.js';
import { signServer } from './signing.js';
import type { KeyedCertificate } from './signing.js';

const PURPOSE = 'authority';
const USUAL_LIFETIME_MS = 90 * DAY_MS;

/** The installation's own certificate authority. */
@Injectable()
export class Authority {
  constructor(private readonly keys: OwnKeys) {}

  /** What a client must trust, as PEM. */
  certificate(): Promise<string> {
    return this.keys.certificateOf(PURPOSE);
  }

  /** Makes a key and a server's certificate. The caller has checked whose the `hosts` are. */
  async issue(hosts: string[], lastsMs = USUAL_LIFETIME_MS): Promise<KeyedCertificate> {
    return signServer(await this.keys.get(PURPOSE), hosts, lastsMs);
  }
}
