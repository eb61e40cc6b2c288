import { randomInt } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { In, Not } from 'typeorm';
import { ApiError, Database } from '#platform';
import { HostPort } from './host-port.entity.js';

/** Below the range that Linux uses for outgoing connections. */
const PICKED_PORTS = { from: 20_000, below: 30_000 };
const PICKS = 50;

export interface PortMapping {
  /** In a request, 0 asks for any. */
  hostPort: number;
  containerPort: number;
}

@Injectable()
export class HostPorts {
  constructor(private readonly db: Database) {}

  /** @param field the request's field that chooses the port, for a refusal. */
  async reserve(hostId: string, holderId: string, mappings: PortMapping[], field = 'ports') {
    for (const { hostPort, containerPort } of mappings) {
      const wanted = { hostId, holderId, containerPort };
      if (hostPort === 0) await this.pick(wanted);
      else if (!(await this.take({ ...wanted, hostPort, isPicked: false }))) {
        const message = `Host port ${hostPort} is taken. Choose another in ${field}, or 0 for any.`;
        throw new ApiError('PORT_CONFLICT', message, { fields: { [field]: 'is taken' } });
      }
    }
  }

  heldBy(holderId: string): Promise<PortMapping[]> {
    return this.db.unscoped(HostPort).find({ where: { holderId }, order: { hostPort: 'ASC' } });
  }

  /** Swaps a port that some other program turned out to use. False if the holder had named it. */
  async pickAgain(holderId: string, hostPort: number): Promise<boolean> {
    const ports = this.db.unscoped(HostPort);
    const busy = await ports.findOneBy({ holderId, hostPort, isPicked: true });
    if (!busy) return false;
    await this.pick(busy);
    await ports.delete({ holderId, hostPort });
    return true;
  }

  /** The hosts on which another holds one of these. */
  async clashes(holderId: string, ports: number[]): Promise<Map<string, string>> {
    if (ports.length === 0) return new Map();
    const where = { hostPort: In(ports), holderId: Not(holderId) };
    const taken = await this.db.unscoped(HostPort).findBy(where);
    return new Map(taken.map((it) => [it.hostId, `has given port ${it.hostPort} to another`]));
  }

  async move(holderId: string, hostId: string): Promise<void> {
    await this.db.unscoped(HostPort).update({ holderId, hostId: Not(hostId) }, { hostId });
  }

  async release(holderId: string): Promise<void> {
    await this.db.unscoped(HostPort).delete({ holderId });
  }

  private async pick(wanted: Omit<HostPort, 'hostPort' | 'isPicked'>): Promise<void> {
    for (let picks = 0; picks < PICKS; picks++) {
      const hostPort = randomInt(PICKED_PORTS.from, PICKED_PORTS.below);
      if (await this.take({ ...wanted, hostPort, isPicked: true })) return;
    }
    throw new ApiError('PORT_CONFLICT', 'The host has next to no free ports left. Name one.');
  }

  private async take(port: HostPort): Promise<boolean> {
    const taken = await this.db.query(
      `INSERT INTO host_ports (host_id, host_port, holder_id, container_port, is_picked)
       SELECT $1, $2, $3, $4, $5
       WHERE NOT EXISTS (SELECT FROM host_ports WHERE host_port = $2 AND (is_picked OR $5))
       ON CONFLICT DO NOTHING RETURNING 1`,
      [port.hostId, port.hostPort, port.holderId, port.containerPort, port.isPicked],
    );
    return taken.length > 0;
  }
}
