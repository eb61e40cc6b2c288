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

  all(): Promise<HostPort[]> {
    return this.ports.find({ order: { hostPort: 'ASC' } });
  }

  /** Changes whenever a port is reserved, released or moved. */
  async digest(): Promise<string> {
    const [row] = await this.db.query<{ digest: string | null }>(
      `SELECT md5(string_agg(host_port || host_id::text, ' ' ORDER BY host_port, host_id)) AS digest
       FROM host_ports`,
    );
    return row?.digest ?? '';
  }

  /** The port numbers that are reserved on several hosts, or are among `forbidden`. */
  async clashingNumbers(forbidden: number[]): Promise<number[]> {
    const rows = await this.db.query<{ port: number }>(
      `SELECT host_port AS port FROM host_ports GROUP BY host_port
       HAVING count(*) > 1 OR host_port = ANY($1) ORDER BY host_port`,
      [forbidden],
    );
    return rows.map(({ port }) => port);
  }

  findPicked(holderId: string, hostPort: number): Promise<HostPort | null> {
    return this.ports.findOneBy({ holderId, hostPort, isPicked: true });
  }

  /** The reservations of these port numbers, on any host, by other holders. */
  heldByOthers(holderId: string, hostPorts: number[]): Promise<HostPort[]> {
    return this.ports.findBy({ hostPort: In(hostPorts), holderId: Not(holderId) });
  }

  async reservedAmong(hostPorts: number[]): Promise<number[]> {
    return (await this.ports.findBy({ hostPort: In(hostPorts) })).map((it) => it.hostPort);
  }

  /** False if the port is taken. A picked port must be free on every host. */
  async tryInsert(port: HostPort, isForEveryHost = port.isPicked): Promise<boolean> {
    const inserted = await this.db.query(
      `INSERT INTO host_ports (host_id, host_port, holder_id, container_port, is_picked)
       SELECT $1, $2, $3, $4, $5
       WHERE NOT EXISTS (SELECT FROM host_ports WHERE host_port = $2 AND (is_picked OR $6))
       ON CONFLICT DO NOTHING RETURNING 1`,
      [
        port.hostId,
        port.hostPort,
        port.holderId,
        port.containerPort,
        port.isPicked,
        isForEveryHost,
      ],
    );
    return inserted.length > 0;
  }

  async moveAll(holderId: string, hostId: string): Promise<void> {
    await this.ports.update({ holderId, hostId: Not(hostId) }, { hostId });
  }

  async swapHolders(oneId: string, otherId: string): Promise<void> {
    await this.db.query(
      `UPDATE host_ports SET holder_id = CASE holder_id WHEN $1 THEN $2::uuid ELSE $1 END
       WHERE holder_id IN ($1, $2)`,
      [oneId, otherId],
    );
  }

  async delete(holderId: string, hostPort: number): Promise<void> {
    await this.ports.delete({ holderId, hostPort });
  }

  async deleteAll(holderId: string): Promise<void> {
    await this.ports.delete({ holderId });
  }
}
