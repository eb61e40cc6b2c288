import { Injectable } from '@nestjs/common';
import { Database, Outage } from '#platform';
import { Ledger } from '#reconcile';
import type { Run } from '#reconcile';
import { Placements } from '../../scheduler/placements.js';
import { FLOATING, HOST, Host, isAnswering, MEMBERSHIP, TUNNEL, workOn } from '../host.entity.js';

/** What one run on a host's membership knows. */
export interface MembershipContext {
  run: Run;
  host: Host;
  /** All hosts, oldest first. */
  hosts: Host[];
}

/** A Swarm manager that is answering, and if possible another host than the one being reconciled. */
export function managerOf({ host, hosts }: MembershipContext): Host {
  const managers = hosts.filter((it) => it.isManager && isAnswering(it));
  const manager = managers.find((it) => it !== host) ?? managers[0];
  if (manager) return manager;
  throw new Outage("No manager of the hosts' Swarm is answering, so it cannot change.");
}

/** Records a change to a host's membership, and requests the work of all that the change affects. */
@Injectable()
export class MembershipRecorder {
  constructor(
    private readonly db: Database,
    private readonly ledger: Ledger,
    private readonly placements: Placements,
  ) {}

  record(
    context: MembershipContext,
    fields: Parameters<MembershipRecorder['update']>[1],
  ): Promise<void> {
    return context.run.write(async () => {
      await this.update(context.host, fields);
      await this.placements.wakePlacedOn(context.host.id);
      await this.requestWorkOnOthers(context);
      await this.ledger.requestAll(workOn(context.host, HOST, TUNNEL, FLOATING));
    });
  }

  /** The other hosts' firewalls, tunnels and roles may have to change. Call this in a transaction. */
  async requestWorkOnOthers({ host, hosts }: MembershipContext): Promise<void> {
    const others = hosts.filter((it) => it !== host);
    await this.ledger.requestAll(others.flatMap((it) => workOn(it, HOST, MEMBERSHIP, TUNNEL)));
  }

  private update({ id }: Host, fields: { [Key in keyof Host]?: Host[Key] | (() => string) }) {
    return this.db.unscoped(Host).update(id, fields);
  }
}
