import { randomInt } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { ApiError, Database, FLOATING_PORTS, Hooks } from '#platform';
import { FloatingAddressesStore } from '../floating/floating-addresses.store.js';
import { HostPort } from './host-port.entity.js';
import { HostPortsStore } from './host-ports.store.js';
import { INGRESS_PORTS } from './ingress-ports.js';

/** Below the range that Linux uses for outgoing connections. */
const PICKED_PORTS = { from: 20_000, below: 30_000 };
const PICKS = 50;

export interface PortMapping {
  /** In a request, 0 asks for any free port. */
  hostPort: number;
  containerPort: number;
}

@Injectable()
export class HostPorts {
  constructor(
    private readonly db: Database,
    private readonly hooks: Hooks,
    private readonly store: HostPortsStore,
    private readonly floating: FloatingAddressesStore,
  ) {}

  /** @param field the request's field that chooses the port, which a refusal names. */
  async reserve(hostId: string, holderId: string, mappings: PortMapping[], field = 'ports') {
    for (const { hostPort, containerPort } of mappings) {
      const wanted = { hostId, holderId, containerPort };
      if (hostPort === 0) await this.pick(wanted);
      else if (!(await this.tryChosen({ ...wanted, hostPort, isPicked: false }))) {
        const message = `Host port ${hostPort} is taken. Choose another in ${field}, or 0 for any.`;
        throw new ApiError('PORT_CONFLICT', message, { fields: { [field]: 'is taken' } });
      }
    }
  }

  heldBy(holderId: string): Promise<PortMapping[]> {
    return this.store.heldBy(holderId);
  }

  /**
   * Replaces a picked port that another program turned out to use. False if the holder asked for
   * that very port.
   */
  async pickAgain(holderId: string, hostPort: number): Promise<boolean> {
    const busy = await this.store.findPicked(holderId, hostPort);
    if (!busy) return false;
    await this.pick(busy);
    await this.store.delete(holderId, hostPort);
    return true;
  }

  /**
   * The hosts on which another resource holds one of these ports, each with the reason for
   * `chooseHost`.
   */
  async conflictsByHost(holderId: string, ports: number[]): Promise<Map<string, string>> {
    if (ports.length === 0) return new Map();
    const taken = await this.store.heldByOthers(holderId, ports);
    return new Map(taken.map((it) => [it.hostId, `has given port ${it.hostPort} to another`]));
  }

  /** Those of the numbers that are reserved on any host. No port is reserved until the commit. */
  async lockAndFindPublished(ports: number[]): Promise<number[]> {
    await this.db.lock('hosts');
    return this.store.reservedAmong(ports);
  }

  async ofIngress(): Promise<number[]> {
    return (await this.hooks.call(INGRESS_PORTS)).flat();
  }

  async move(holderId: string, hostId: string): Promise<void> {
    await this.store.moveAll(holderId, hostId);
  }

  /** Each of the two then holds the ports that the other did. */
  async swap(oneId: string, otherId: string): Promise<void> {
    await this.store.swapHolders(oneId, otherId);
  }

  async release(holderId: string): Promise<void> {
    await this.store.deleteAll(holderId);
  }

  /** A floating address leads to the ports of all hosts, so with one a number is given out only once. */
  private async tryChosen(port: HostPort): Promise<boolean> {
    if ((await this.ofIngress()).includes(port.hostPort)) return false;
    const isFloating = await this.floating.areAnyForwarding();
    if (isFloating && Object.values(FLOATING_PORTS).includes(port.hostPort)) return false;
    return this.store.tryInsert(port, isFloating);
  }

  private async pick(wanted: Omit<HostPort, 'hostPort' | 'isPicked'>): Promise<void> {
    for (let picks = 0; picks < PICKS; picks++) {
      const hostPort = randomInt(PICKED_PORTS.from, PICKED_PORTS.below);
      if (await this.store.tryInsert({ ...wanted, hostPort, isPicked: true })) return;
    }
    throw new ApiError('PORT_CONFLICT', 'The host has next to no free ports left. Name one.');
  }
}
