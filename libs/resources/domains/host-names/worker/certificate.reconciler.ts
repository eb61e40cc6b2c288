import { Injectable } from '@nestjs/common';
import type { OnApplicationBootstrap } from '@nestjs/common';
import { currentContext, DAY_MS, log, messageOf, SECOND_MS } from '#platform';
import { blocked, done, gone, Ledger, Reconciler, sanitizeReason } from '#reconcile';
import type { Outcome, Run } from '#reconcile';
import { Authority } from '#resources/certificates';
import type { KeyedCertificate } from '#resources/certificates';
import { History } from '#resources/history';
import { DOMAIN } from '../../domain.entity.js';
import { DomainsStore } from '../../domains.store.js';
import { Ingresses } from '../../ingress/worker/ingresses.js';
import { CERTIFICATE } from '../host-name.entity.js';
import type { CertificateSource, HostName } from '../host-name.entity.js';
import { HostNames } from '../host-names.js';
import { HostNamesStore } from '../host-names.store.js';
import { backoffEndMs } from '../order-limits.js';
import { OrdersStore } from '../orders.store.js';
import { Acme, RateLimited } from './acme.js';

const INGRESS_RECHECK_MS = 5 * SECOND_MS;

const doneUntil = (ms: number) => done(Math.min(Math.max(ms - Date.now(), 0), DAY_MS));
const needsOrder = ({ source, isRenewalRequested, renewsAt }: HostName) =>
  source === 'installation' || isRenewalRequested || renewsAt.getTime() <= Date.now();

/** Renews a host name's certificate: from ACME where that can serve, or else from the installation. */
@Injectable()
export class CertificateReconciler extends Reconciler implements OnApplicationBootstrap {
  readonly kind = CERTIFICATE;

  constructor(
    private readonly ledger: Ledger,
    private readonly hostNames: HostNames,
    private readonly store: HostNamesStore,
    private readonly domains: DomainsStore,
    private readonly orders: OrdersStore,
    private readonly ingresses: Ingresses,
    private readonly authority: Authority,
    private readonly acme: Acme,
    private readonly history: History,
  ) {
    super();
  }

  /** ACME may have been turned on since these names were given their certificates. */
  async onApplicationBootstrap(): Promise<void> {
    if (!this.acme.isOn) return;
    await this.ledger.nudge(CERTIFICATE.name, await this.store.idsSignedByInstallation());
  }

  async reconcile(run: Run): Promise<Outcome> {
    const name = await this.store.find(run.id);
    if (!name) return gone();
    if (name.source === 'uploaded') return done();
    const usesAcme = this.acme.serves(name.host);
    // A certificate from ACME is kept until it expires, since more clients trust it.
    const ownDueMs = (name.source === 'acme' ? name.expiresAt : name.renewsAt).getTime();
    if (ownDueMs <= Date.now() || (name.isRenewalRequested && !usesAcme)) {
      const certificate = await this.authority.issue([name.host]);
      await run.write(() => this.install(name, 'installation', certificate));
      return done(0);
    }
    if (!usesAcme) return doneUntil(ownDueMs);
    return needsOrder(name) ? this.order(name, run) : doneUntil(name.renewsAt.getTime());
  }

  private async order(name: HostName, run: Run): Promise<Outcome> {
    const waitUntil = (ms: number) => doneUntil(Math.min(ms, name.expiresAt.getTime()));
    if (name.orderError && !name.isRenewalRequested) {
      const retryMs = backoffEndMs(name.host, await this.orders.concerning(name.host));
      if (retryMs > Date.now()) return waitUntil(retryMs);
    }
    if (!(await this.ingresses.answerChallengesFor(name.host))) {
      return blocked(INGRESS_RECHECK_MS, 'The ingress does not answer its challenges yet.');
    }
    const accountKey = await this.acme.accountKey();
    const order = await run.write(() => this.orders.open(name));
    if ('untilMs' in order) {
      await run.write(() => this.recordFailure(name, name.orderError ?? order.reason));
      return waitUntil(order.untilMs);
    }

    const result = await this.acme.order(name.host, accountKey).catch((error: unknown) => {
      currentContext().signal?.throwIfAborted();
      return { error };
    });
    await run.write(async () => {
      if (!('error' in result)) {
        await this.orders.close(order.id, 'issued');
        return this.install(name, 'acme', result);
      }
      const { error } = result;
      const retryAt = error instanceof RateLimited ? error.retryAt : undefined;
      await this.orders.close(order.id, 'failed', retryAt);
      const advice = retryAt
        ? `It has asked for a pause until ${retryAt.toISOString()}.`
        : `It must be able to reach ${name.host} on port 80 of a host.`;
      const cause = sanitizeReason(messageOf(error));
      await this.recordFailure(
        name,
        `The ACME authority gave no certificate (${cause}). ${advice}`,
      );
    });
    return done(0);
  }

  private async install(name: HostName, source: CertificateSource, certificate: KeyedCertificate) {
    if (!(await this.isUnchanged(name))) return;
    await this.hostNames.install(name, source, certificate);
    await this.announce(name, 'issued', { source });
    await this.ingresses.requestAll();
  }

  private async recordFailure(name: HostName, orderError: string): Promise<void> {
    const isKnown = orderError === name.orderError && !name.isRenewalRequested;
    if (isKnown || !(await this.isUnchanged(name))) return;
    await this.store.update(name.id, { orderError, isRenewalRequested: false });
    await this.announce(name, 'failed', { reason: orderError });
    // The name of the API has no domain to show this.
    if (!name.tenantId) log.warn({ host: name.host }, orderError);
  }

  /** A user may have uploaded a certificate while this run was waiting for the authority. */
  private async isUnchanged({ id, host, digest }: HostName): Promise<boolean> {
    const now = await this.store.lockByHost(host);
    return now?.id === id && now.digest === digest;
  }

  private async announce({ host, tenantId }: HostName, what: string, details: object) {
    const ids = await this.domains.idsAt([host]);
    const [id] = ids;
    if (id && tenantId) {
      await this.history.event(
        `domain.certificate_${what}`,
        { id, tenantId },
        { host, ...details },
      );
    }
    await this.ledger.nudge(DOMAIN.name, ids);
  }
}
