import { Injectable } from '@nestjs/common';
import { In, Not } from 'typeorm';
import { Database } from '#platform';
import { HostPort } from './host-port.entity.js';

@Injectable()
export class HostPortsStore {
  constructor(private readonly db: Database) {}

  private get ports() {
    return this.db.unscoped(HostPort);
  }

  heldBy(holderId: string): Promise<HostPort[]> {
    return this.ports.find({ where: { holderId }, order: { hostPort: 'ASC' } });
  }

  findPicked(holderId: string, hostPort: number): Promise<HostPort | null> {
    return this.ports.findOneBy({ holderId, hostPort, isPicked: true });
  }

  /** The reservations of these port numbers, on any host, by other holders. */
  heldByOthers(holderId: string, hostPorts: number[]): Promise<HostPort[]> {
    return this.ports.findBy({ hostPort: In(hostPorts), holderId: Not(holderId) });
  }

  /** False if the port is taken. A picked port must be free on every host. */
  async tryInsert(port: HostPort): Promise<boolean> {
    const inserted = await this.db.query(
      `INSERT INTO host_ports (host_id, host_port, holder_id, container_port, is_picked)
       SELECT $1, $2, $3, $4, $5
       WHERE NOT EXISTS (SELECT FROM host_ports WHERE host_port = $2 AND (is_picked OR $5))
       ON CONFLICT DO NOTHING RETURNING 1`,
      [port.hostId, port.hostPort, port.holderId, port.containerPort, port.isPicked],
    );
    return inserted.length > 0;
  }

  async moveAll(holderId: string, hostId: string): Promise<void> {
    await this.ports.update({ holderId, hostId: Not(hostId) }, { hostId });
  }

  async delete(holderId: string, hostPort: number): Promise<void> {
    await this.ports.delete({ holderId, hostPort });
  }

  async deleteAll(holderId: string): Promise<void> {
    await this.ports.delete({ holderId });
  }
}
