import { Injectable } from '@nestjs/common';
import { IsNull } from 'typeorm';
import { Engine, engineIdentityOf, Firewall, Labels, relayPortOf } from '#drivers';
import { Database, wouldChange } from '#platform';
import { Ledger } from '#reconcile';
import type { Run } from '#reconcile';
import { RELAY } from '../../relay/api-address.entity.js';
import { TunnelPolicies } from '../../tunnel/worker/tunnel-policies.js';
import { BOOT_PLUGIN, Host, TUNNEL, workOn } from '../host.entity.js';
import { EngineLinks } from './engine-links.js';
import { openFilesLimitOf, warningsOf } from './host-features.js';

/** Loads the current host's firewall, and records what the host has and lacks. */
@Injectable()
export class HostSurvey {
  constructor(
    private readonly db: Database,
    private readonly ledger: Ledger,
    private readonly engine: Engine,
    private readonly links: EngineLinks,
    private readonly firewall: Firewall,
    private readonly labels: Labels,
    private readonly tunnelPolicies: TunnelPolicies,
  ) {}

  async perform(run: Run, host: Host, all: Host[], peers?: string[]): Promise<void> {
    const { id } = run;
    const hosts = () => this.db.unscoped(Host);
    const { cpus, memoryBytes, version: engineVersion } = await this.engine.capacity();
    const engineIdentity = host.url ? null : await engineIdentityOf(await this.links.linkTo(id));
    await run.write(() =>
      hosts().update(id, { cpus, memoryBytes, engineVersion, engineIdentity, seenAt: new Date() }),
    );
    const tunnelPolicy = await this.tunnelPolicies.of(host, all);
    const { network, features } = await this.firewall.enforce({ id }, peers, tunnelPolicy);
    const { routes, ...lan } = network;
    const warnings = [
      ...warningsOf(features, relayPortOf(this.labels.bridgePrefix)),
      ...(await this.tunnelPolicies.warningsOf(host, all)),
    ];
    const openFilesLimit = openFilesLimitOf(features);
    const hasPolicyChanged = wouldChange(host, { tunnelPolicy });
    const haveRulesChanged =
      hasPolicyChanged || wouldChange(host, { lan, peers: peers ?? host.peers });
    await run.write(async () => {
      await hosts().update(id, { routes, lan, peers, tunnelPolicy, warnings, openFilesLimit });
      if (hasPolicyChanged) await this.ledger.requestAll(workOn(host, TUNNEL, RELAY));
      if (haveRulesChanged) await this.ledger.requestAll(workOn(host, BOOT_PLUGIN));
      await hosts().update({ id, silentSince: IsNull() }, { status: 'ready', statusReason: null });
    });
  }
}
