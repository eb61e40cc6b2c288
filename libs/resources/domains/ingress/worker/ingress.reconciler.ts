import { isDeepStrictEqual } from 'node:util';
import { Injectable } from '@nestjs/common';
import { Ingress } from '#drivers';
import type { IngressReport } from '#drivers';
import { HOUR_MS, MINUTE_MS, onHost, SECOND_MS } from '#platform';
import { again, blocked, done, gone, Ledger, Reconciler, sanitizeReason } from '#reconcile';
import type { Outcome, Run, Setback } from '#reconcile';
import { KnownHosts } from '#resources/hosts';
import { DOMAIN } from '../../domain.entity.js';
import { DomainsStore } from '../../domains.store.js';
import type { DomainRoute } from '../../domains.store.js';
import { CERTIFICATE } from '../../host-names/host-name.entity.js';
import { HostNamesStore } from '../../host-names/host-names.store.js';
import type { ListedHostName } from '../../host-names/host-names.store.js';
import { Acme } from '../../host-names/worker/acme.js';
import type { HostIngress } from '../host-ingress.entity.js';
import { IngressKeys } from './ingress-keys.js';
import { planOf } from './ingress-plan.js';
import type { IngressPlan } from './ingress-plan.js';
import { INGRESS } from './ingresses.js';
import { IngressesStore } from './ingresses.store.js';
import { SurroundingsReader } from './surroundings.js';
import type { Surroundings } from './surroundings.js';

const SOON_MS = 200;
const RETRY_MS = 5 * SECOND_MS;

/** Gives a host's ingress every domain and certificate, and records what it then serves. */
@Injectable()
export class IngressReconciler extends Reconciler {
  readonly kind = INGRESS;

  constructor(
    private readonly ledger: Ledger,
    private readonly known: KnownHosts,
    private readonly domains: DomainsStore,
    private readonly names: HostNamesStore,
    private readonly store: IngressesStore,
    private readonly surroundings: SurroundingsReader,
    private readonly keys: IngressKeys,
    private readonly acme: Acme,
    private readonly ingress: Ingress,
  ) {
    super();
  }

  async reconcile(run: Run): Promise<Outcome> {
    const host = await this.known.find(run.id);
    if (!host) return gone(() => this.store.delete(run.id));
    // A host's removal takes its containers off it.
    if (host.scheduling === 'removing') return done();

    // The domains are read first, so that each one's name and balancer are among what is read next.
    const domains = await this.domains.routes();
    const names = await this.names.list();
    const surroundings = await this.surroundings.of(host.id);
    const thumbprint = this.acme.isOn ? await this.acme.thumbprint() : undefined;
    const plan = planOf({ domains, names, balancers: surroundings.balancers, thumbprint });
    const report = await onHost(host.id, () => this.apply(host.id, plan, surroundings));
    if (report?.is === 'starting') return again(SOON_MS, 'The ingress is starting.');

    const loaded = new Set(report?.is === 'serving' ? report.loaded : []);
    const error = report?.is === 'failed' ? sanitizeReason(report.error) : null;
    await this.record(run, domains, plan.names, {
      hostId: host.id,
      version: report?.is === 'serving' ? report.version : null,
      surroundings: surroundings.digest,
      error,
      httpsPort: surroundings.config.httpsPort,
      answersChallenges: this.acme.isOn,
      routes: plan.states,
      certificates: Object.fromEntries(
        plan.names.map((it) => [it.host, { digest: it.digest, isLoaded: loaded.has(it) }]),
      ),
    });
    if (error) return blocked(RETRY_MS, error);
    if (!report) return done();
    return done(loaded.size < plan.names.length ? MINUTE_MS : HOUR_MS);
  }

  /** A failure that the host itself could not report, such as a missing image, also shows on domains. */
  override async explain(hostId: string, { reason, isFailure }: Setback): Promise<void> {
    if (!isFailure || !(await this.store.recordError(hostId, reason))) return;
    const ids = (await this.domains.routes()).map(({ id }) => id);
    await this.ledger.nudge(DOMAIN.name, ids);
  }

  /** Resolves to undefined once a host that needs no ingress has none. */
  private async apply(
    id: string,
    { routes, names }: IngressPlan,
    { config }: Surroundings,
  ): Promise<IngressReport<ListedHostName> | undefined> {
    const owner = { kind: INGRESS.name, id };
    if (names.length === 0) return this.ingress.remove(owner).then(() => undefined);
    return this.ingress.ensure(owner, {
      config,
      routes,
      certificates: names,
      readPems: (lacking) => this.keys.of(lacking),
      peerPem: await this.keys.ofPeers(),
    });
  }

  /** Wakes the domains and the certificates for which something has changed. */
  private async record(
    run: Run,
    domains: DomainRoute[],
    names: ListedHostName[],
    now: HostIngress,
  ) {
    const before = await this.store.find(now.hostId);
    if (before && isDeepStrictEqual({ ...before }, now)) return;
    const isAllNew =
      before?.error !== now.error ||
      before.httpsPort !== now.httpsPort ||
      before.answersChallenges !== now.answersChallenges;
    const hasNewCertificate = ({ host }: { host: string }) =>
      isAllNew || !isDeepStrictEqual(before.certificates[host], now.certificates[host]);
    const hasChanged = (domain: DomainRoute) =>
      hasNewCertificate(domain) ||
      !isDeepStrictEqual(before?.routes[domain.position], now.routes[domain.position]);
    const idsOf = (rows: { id: string }[]) => rows.map(({ id }) => id);
    await run.write(async () => {
      await this.store.save(now);
      await this.ledger.nudge(DOMAIN.name, idsOf(domains.filter(hasChanged)));
      if (!now.answersChallenges) return;
      await this.ledger.nudge(CERTIFICATE.name, idsOf(names.filter(hasNewCertificate)));
    });
  }
}
