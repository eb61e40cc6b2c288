import { Inject, Injectable } from '@nestjs/common';
import { SECOND_MS, SETTINGS, wouldChange } from '#platform';
import type { Settings } from '#platform';
import { blocked, done, gone } from '#reconcile';
import type { Outcome, Run } from '#reconcile';
import { ResourceReconciler } from '#resources/model';
import { DOMAIN, Domain } from '../domain.entity.js';
import { DomainsStore } from '../domains.store.js';
import type { HostName } from '../host-names/host-name.entity.js';
import { HostNames } from '../host-names/host-names.js';
import { HostNamesStore } from '../host-names/host-names.store.js';
import { Acme } from '../host-names/worker/acme.js';
import { Ingresses } from '../ingress/worker/ingresses.js';
import { isOpenToAll } from '../names.js';
import { errorAmong, isBehind, isServing } from './domain-status.js';

/** An ingress or a certificate wakes its domains when it changes, so this is only a fallback. */
const RECHECK_MS = 5 * SECOND_MS;

/** Touches no host. It has each host's ingress read the domain, and records what they report. */
@Injectable()
export class DomainReconciler extends ResourceReconciler<Domain> {
  readonly kind = DOMAIN;
  protected readonly entity = Domain;

  constructor(
    @Inject(SETTINGS) private readonly settings: Settings,
    private readonly store: DomainsStore,
    private readonly names: HostNamesStore,
    private readonly hostNames: HostNames,
    private readonly ingresses: Ingresses,
    private readonly acme: Acme,
  ) {
    super();
  }

  protected async converge(domain: Domain, run: Run): Promise<Outcome> {
    const { name, reports, isAwaited } = await this.consultIngresses(domain, run);
    if (reports.length === 0) return blocked(RECHECK_MS, 'No host is answering.');
    if (isAwaited) return blocked(RECHECK_MS, 'The ingress is loading it.');

    const serving = reports.find(isServing)?.ingress;
    const { source, issuer, fingerprint, expiresAt } = name;
    const certificate = { source, issuer, fingerprint, expiresAtMs: expiresAt.getTime() };
    const needsAcme = this.acme.serves(name.host) && !isOpenToAll(name.host, this.settings);
    const isUnrouted = serving?.route?.is === 'unrouted';
    const waitsFor = serving ? obstacleOf(name, needsAcme, isUnrouted) : null;
    const observed = {
      certificate: serving ? certificate : null,
      httpsPort: serving?.httpsPort ?? domain.httpsPort,
      ingressError: errorAmong(reports),
      certificateError: name.orderError,
      needsAcme,
      statusReason: waitsFor,
    };
    if (wouldChange(domain, observed)) {
      await run.write(async () => {
        await this.store.update(domain.id, observed);
        const { ingressError: reason } = observed;
        if (reason && !domain.ingressError) await this.recordEvent(domain, 'failing', { reason });
        if (serving && !domain.certificate) await this.recordEvent(domain, 'active');
      });
    }
    return waitsFor ? blocked(RECHECK_MS, waitsFor) : done();
  }

  protected async tearDown(domain: Domain, run: Run): Promise<Outcome> {
    const { isAwaited } = await this.consultIngresses(domain, run);
    if (isAwaited) return blocked(RECHECK_MS, 'It is being removed from the ingress.');
    return gone(() => this.hostNames.release(domain.host, domain.id));
  }

  private async consultIngresses(domain: Domain, run: Run) {
    const name = await this.names.findByHost(domain.host);
    if (!name) throw new Error(`${domain.host} has a domain and no row`);
    const reports = await this.ingresses.reportsOn(domain.host, domain.position);
    const behind = reports.filter((report) => isBehind(report, domain, name));
    if (behind.length > 0) await run.write(() => this.ingresses.remind(behind));
    // A host whose ingress has failed does not hold up the others.
    return { name, reports, isAwaited: behind.some(({ ingress }) => !ingress?.error) };
  }
}

function obstacleOf(name: HostName, needsAcme: boolean, isUnrouted: boolean): string | null {
  if (isUnrouted) return 'Its load balancer is not running.';
  if (name.isRenewalRequested) return 'Its certificate is being renewed.';
  const awaitsFirstOrder = needsAcme && name.source === 'installation' && !name.orderError;
  return awaitsFirstOrder ? 'Its certificate is being ordered.' : null;
}
