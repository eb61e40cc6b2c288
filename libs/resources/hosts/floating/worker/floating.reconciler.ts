import { Injectable } from '@nestjs/common';
import { FloatingDaemons } from '#drivers';
import type { FloatingReport, FloatingSpec } from '#drivers';
import { MINUTE_MS, onHost, SECOND_MS, wouldChange } from '#platform';
import { blocked, done, gone, Ledger, Reconciler, sanitizeReason } from '#reconcile';
import type { Outcome, Run, Setback } from '#reconcile';
import type { HostWarning } from '../../fleet/host-warning.js';
import {
  FLOATING,
  floatingOwnerOf,
  HOST,
  Host,
  isMember,
  workOn,
} from '../../fleet/host.entity.js';
import { HostsStore } from '../../fleet/hosts.store.js';
import { isLoopback } from '../../fleet/known-hosts.js';
import { holdersOf } from '../floating-address.dto.js';
import type { ObservedFloating } from '../observed-floating.js';
import { FloatingPlans } from './floating-plans.js';
import type { FloatingPlan } from './floating-plans.js';

const SOON_MS = SECOND_MS / 2;
const RETRY_MS = 10 * SECOND_MS;
/** The leader notices most changes at once. This restores firewall rules that something has flushed. */
const RECHECK_MS = MINUTE_MS;

const NOTHING_SEEN = { digest: null, addresses: [], held: [], publishedOn: null, warnings: [] };

function warningsOf({ name }: Host, spec: FloatingSpec, report: FloatingReport): HostWarning[] {
  const warnings: HostWarning[] = [];
  if (report.is === 'failed') {
    warnings.push({
      code: 'floating_failed',
      problem: sanitizeReason(`It cannot serve floating addresses: ${report.error}`),
      remedy: 'Mend that on the host. To see which program has a port: sudo ss -tlpn',
    });
  }
  if (report.is === 'up' && report.unlinked.length > 0) {
    warnings.push({
      code: 'floating_off_link',
      problem: `It is not on the network of ${report.unlinked.join(' or ')}, and cannot take that over.`,
      remedy: 'Give it an address of its own there: sudo ip address add ADDRESS/BITS dev LINK',
    });
  }
  if (isLoopback(spec.publishAddress) && spec.addresses.some((it) => it.forwardsPorts)) {
    warnings.push({
      code: 'publishes_on_loopback',
      problem: 'It publishes ports on loopback, so floating addresses do not lead to them.',
      remedy: `cloudyard host update ${name} --publish-address 0.0.0.0`,
    });
  }
  return warnings;
}

/** Gives a host's keepalived the floating addresses, and its proxy the host of each published port. */
@Injectable()
export class FloatingReconciler extends Reconciler {
  readonly kind = FLOATING;

  constructor(
    private readonly ledger: Ledger,
    private readonly hosts: HostsStore,
    private readonly plans: FloatingPlans,
    private readonly daemons: FloatingDaemons,
  ) {
    super();
  }

  async reconcile(run: Run): Promise<Outcome> {
    const hosts = await this.hosts.all();
    const host = hosts.find(({ id }) => id === run.id);
    if (!host) return gone();
    // A host's membership requests this work when it joins, and cleans it when it is removed.
    const { address } = host;
    const takesPart = host.floating !== null || host.nodeId !== null || isMember(host, hosts);
    if (!address || !takesPart || host.scheduling === 'removing') return done();

    const plan = await this.plans.read(hosts);
    const outcome = await onHost(host.id, () =>
      plan.addresses.length > 0 ? this.serve(run, host, address, plan) : this.withdraw(run, host),
    );
    if (outcome.is === 'done' && host.floatingReason) {
      await run.write(() => this.hosts.update(host.id, { floatingReason: null }));
    }
    return outcome;
  }

  override async explain(id: string, { reason }: Setback): Promise<void> {
    await this.hosts.update(id, { floatingReason: reason });
  }

  private async serve(run: Run, host: Host, address: string, plan: FloatingPlan): Promise<Outcome> {
    const owner = floatingOwnerOf(host);
    const spec = this.plans.specFor(host, address, plan);
    const digest = this.plans.digestFor(host, address, plan);
    const addresses = spec.addresses.map((it) => it.address);
    const before: ObservedFloating = host.floating ?? NOTHING_SEEN;
    // The record comes first, so that whatever a crash leaves on the host is removed later.
    const given = { ...before, addresses: [...new Set([...before.addresses, ...addresses])] };
    await this.record(run, host, given);

    const report = await this.daemons.ensure(owner, spec, await this.plans.forwardedPorts(plan));
    const held = (await this.daemons.held(owner, addresses)) ?? [];
    if (report.is === 'starting') {
      await this.record(run, host, { ...given, held });
      return blocked(SOON_MS, 'keepalived is starting.');
    }
    const warnings = warningsOf(host, spec, report);
    if (report.is === 'failed') {
      await this.record(run, host, { ...given, digest, held, warnings });
      return blocked(RETRY_MS, sanitizeReason(report.error));
    }
    const publishedOn = spec.addresses.find(({ forwardsPorts }) => forwardsPorts)?.address ?? null;
    await this.record(run, host, { digest, addresses, held, publishedOn, warnings });

    const isUnheld = (it: string) =>
      !report.unlinked.includes(it) && holdersOf(it, plan.hosts).length === 0;
    return addresses.some(isUnheld)
      ? blocked(SECOND_MS, 'The hosts are electing one.')
      : done(RECHECK_MS);
  }

  private async withdraw(run: Run, host: Host): Promise<Outcome> {
    if (!host.floating) return done();
    await this.daemons.remove(floatingOwnerOf(host), host.floating.addresses);
    await this.record(run, host, null);
    return done();
  }

  /** A survey finds the addresses that a host has gained or lost, and elastic IPs follow those. */
  private async record(run: Run, host: Host, floating: ObservedFloating | null): Promise<void> {
    if (!wouldChange(host, { floating })) return;
    const hasMoved = String(host.floating?.held ?? []) !== String(floating?.held ?? []);
    await run.write(async () => {
      await this.hosts.update(host.id, { floating });
      if (hasMoved) await this.ledger.requestAll(workOn(host, HOST));
    });
    host.floating = floating;
  }
}
