import { Injectable } from '@nestjs/common';
import { Database, databaseNow, log, SECOND_MS } from '#platform';
import { LeaderTask, Ledger, sanitizeReason } from '#reconcile';
import type { Term } from '#reconcile';
import { Placements } from '../../scheduler/placements.js';
import { HOST, Host, MEMBERSHIP, TUNNEL, workOn } from '../host.entity.js';
import { KnownHosts } from '../known-hosts.js';
import { EngineLinks, linkKeyOf } from './engine-links.js';

/** Records when a host stops answering, and when it answers again. */
@Injectable()
export class HostWatchTask extends LeaderTask {
  readonly everyMs = SECOND_MS / 2;

  constructor(
    private readonly db: Database,
    private readonly ledger: Ledger,
    private readonly hosts: KnownHosts,
    private readonly links: EngineLinks,
    private readonly placements: Placements,
  ) {
    super();
  }

  async perform(term: Term): Promise<void> {
    for (const host of this.hosts.all) {
      const probe = this.links.probeOf(host);
      if (!probe) continue;
      const reason =
        probe.error && sanitizeReason(`Its engine cannot be reached: ${probe.error.message}.`);
      const isSilentOnRecord = host.silentSince !== null;
      const hasChanged = reason
        ? !isSilentOnRecord || host.statusReason !== reason
        : isSilentOnRecord;
      if (hasChanged) await term.write(() => this.record(host, reason, probe.answeredAt));
    }
  }

  private async record(host: Host, reason?: string, answeredAt = databaseNow()): Promise<void> {
    const hosts = this.db.unscoped(Host);
    const before = await hosts.findOneBy({ id: host.id });
    if (!before || linkKeyOf(before) !== linkKeyOf(host)) return;
    const silence = {
      status: 'unavailable',
      silentSince: before.silentSince ?? answeredAt,
    } as const;
    await hosts.update(
      host.id,
      reason ? { ...silence, statusReason: reason } : { silentSince: null },
    );
    if (Boolean(reason) === Boolean(before.silentSince)) return;
    log.warn({ host: host.name, reason }, reason ? 'a host is silent' : 'a host answers again');
    await this.ledger.requestAll(workOn(host, HOST, MEMBERSHIP, TUNNEL));
    await this.placements.wakePlacedOn(host.id);
  }
}
