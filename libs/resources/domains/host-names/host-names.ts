import { hash, randomUUID, X509Certificate } from 'node:crypto';
import { Inject, Injectable } from '@nestjs/common';
import { ApiError, Handles, INGRESS_PEER_PORT, Keyring, SETTINGS } from '#platform';
import type { Settings } from '#platform';
import { Ledger, sanitizeReason } from '#reconcile';
import { Authority } from '#resources/certificates';
import type { KeyedCertificate } from '#resources/certificates';
import { HostPorts, INGRESS_PORTS } from '#resources/hosts';
import { CERTIFICATE } from './host-name.entity.js';
import type { CertificateSource, HostName } from './host-name.entity.js';
import { HostNamesStore } from './host-names.store.js';

/** Every host's ingress has the certificates of all of them in memory. */
const MAX_HOST_NAMES = 10_000;
/** A certificate is renewed once this share of its lifetime has passed. */
const RENEWS_AFTER_SHARE = 2 / 3;

export const takenByAnother = (host: string): ApiError =>
  new ApiError('CONFLICT', `${host} belongs to another tenant. Choose another host.`, {
    fields: { host: 'is taken' },
  });

/** Gives each host name one owner and one certificate. Call these methods in a transaction. */
@Injectable()
export class HostNames {
  constructor(
    @Inject(SETTINGS) private readonly settings: Settings,
    private readonly ledger: Ledger,
    private readonly keyring: Keyring,
    private readonly authority: Authority,
    private readonly hostPorts: HostPorts,
    private readonly store: HostNamesStore,
  ) {}

  /** @param tenantId is null for the name of the API. */
  async claim(host: string, tenantId: string | null): Promise<void> {
    const found = await this.store.lockByHost(host);
    if (found && found.tenantId !== tenantId) throw takenByAnother(host);
    if (found) return;
    if (await this.store.areAtLeast(MAX_HOST_NAMES)) {
      const message = `The installation has its limit of ${MAX_HOST_NAMES} host names.`;
      throw new ApiError('RESOURCE_LIMIT_EXCEEDED', message, { limit: MAX_HOST_NAMES });
    }
    const id = randomUUID();
    const certificate = this.columnsOf(id, 'installation', await this.authority.issue([host]));
    if (!(await this.store.areAtLeast(1))) await this.takePorts();
    await this.store.insert({ id, host, tenantId, ...certificate });
    await this.ledger.request(CERTIFICATE, { id, tenantId });
  }

  /** Drops the host's row and its certificate, unless it has a domain besides `droppedId`. */
  async release(host: string, droppedId?: string): Promise<void> {
    const name = await this.store.lockByHost(host);
    if (name && (await this.store.deleteIfUnused(name, droppedId)))
      await this.ledger.recordDeleted(name.id);
  }

  /** Replaces the certificate of a row that the caller has locked. */
  async install({ id }: HostName, source: CertificateSource, certificate: KeyedCertificate) {
    const settled = { isRenewalRequested: false, orderError: null };
    await this.store.update(id, { ...this.columnsOf(id, source, certificate), ...settled });
  }

  /** The chain and the key, in one text. */
  async pemOf({ id, chain, sealedKey }: HostName): Promise<string> {
    return chain + String(await this.keyring.open(sealedKey, id));
  }

  @Handles(INGRESS_PORTS)
  async portsInUse(): Promise<number[]> {
    return (await this.store.areAtLeast(1)) ? this.ports : [];
  }

  private get ports(): number[] {
    const { CLOUDYARD_HTTP_PORT: http, CLOUDYARD_HTTPS_PORT: https } = this.settings;
    return [http, https, INGRESS_PEER_PORT];
  }

  private async takePorts(): Promise<void> {
    const [port] = await this.hostPorts.lockAndFindPublished(this.ports);
    if (port === undefined) return;
    const message =
      `Domains need port ${port} on every host, and an instance or a load balancer publishes it. ` +
      'Give that another port, or have an operator set CLOUDYARD_HTTP_PORT and CLOUDYARD_HTTPS_PORT.';
    throw new ApiError('PORT_CONFLICT', message);
  }

  private columnsOf(id: string, source: CertificateSource, { chain, key }: KeyedCertificate) {
    const { issuer, fingerprint256, validFrom, validTo } = new X509Certificate(chain);
    const [fromMs, toMs] = [Date.parse(validFrom), Date.parse(validTo)];
    return {
      source,
      chain,
      sealedKey: this.keyring.seal(key, id),
      // Node gives no issuer for a certificate whose issuer is empty.
      issuer: sanitizeReason((issuer || '').replaceAll('\n', ', ')),
      fingerprint: fingerprint256,
      digest: hash('sha256', chain).slice(0, 16),
      renewsAt: new Date(fromMs + (toMs - fromMs) * RENEWS_AFTER_SHARE),
      expiresAt: new Date(toMs),
    };
  }
}
