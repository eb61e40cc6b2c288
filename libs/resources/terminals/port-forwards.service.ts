import { isIPv4 } from 'node:net';
import { Injectable } from '@nestjs/common';
import { ApiError, beingDeleted, Database, quote, Upgraded } from '#platform';
import { DatastoresStore, privateEndpointOf } from '#resources/datastores';
import { History } from '#resources/history';
import { InstanceConsoleService } from '#resources/instances';
import { LoadBalancersService } from '#resources/load-balancers';
import { RulesetBuilder } from '#resources/security-groups';
import { Addresses } from '#resources/vpcs';
import { SessionRelay } from './session-relay.js';
import type { ForwardTarget } from './session.dto.js';

interface Forwarded {
  id: string;
  name: string;
  hostId: string;
}

/**
 * Connects a client to a port of one of its tenant's resources. The address comes from the resource's row,
 * and never from the client.
 */
@Injectable()
export class PortForwardsService {
  constructor(
    private readonly db: Database,
    private readonly instances: InstanceConsoleService,
    private readonly datastores: DatastoresStore,
    private readonly balancers: LoadBalancersService,
    private readonly addresses: Addresses,
    private readonly rules: RulesetBuilder,
    private readonly relay: SessionRelay,
    private readonly history: History,
  ) {}

  async toInstance(ref: string, port: number, clientAddress?: string): Promise<Upgraded> {
    const instance = await this.instances.getRunning(ref);
    const target = { vpcId: instance.vpcId, address: instance.privateIp, port };
    await this.assertAdmitted(instance, target, clientAddress);
    return this.forward('instance', instance, target);
  }

  async toDatastore(
    kind: 'database' | 'cache',
    ref: string,
    clientAddress?: string,
  ): Promise<Upgraded> {
    const resource = await this.datastores.get(kind, ref);
    const { id, name, hostId, deletedAt } = resource.datastore;
    const { vpcId, isStopped } = resource.set;
    const { host: address, port } = privateEndpointOf(resource) ?? {};
    if (deletedAt) throw beingDeleted(kind, name);
    if (isStopped) throw new ApiError('CONFLICT', `The ${kind} ${quote(name)} is stopped.`);
    if (!vpcId || !hostId || !address || !port) {
      const message = `The ${kind} ${quote(name)} is on a shared server, and in no VPC. Use its connection string.`;
      throw new ApiError('CONFLICT', message);
    }
    const target = { vpcId, address, port };
    await this.assertAdmitted({ id: resource.set.id, name, hostId }, target, clientAddress);
    return this.forward(kind, { id, name, hostId }, target);
  }

  async toBalancer(ref: string): Promise<Upgraded> {
    const balancer = await this.balancers.get(ref);
    if (balancer.deletedAt) throw beingDeleted('load balancer', balancer.name);
    const { vpcId, privateIp: address, port } = balancer;
    return this.forward('lb', balancer, { vpcId, address, port });
  }

  /**
   * The connection comes from the VPC's gateway, which the firewall always lets in, for readiness checks.
   * So the rules are applied here. One must allow the client's own address, or the gateway's.
   */
  private async assertAdmitted(
    { id, name }: Forwarded,
    { vpcId, port }: ForwardTarget,
    client?: string,
  ) {
    const network = await this.addresses.networkOf(vpcId);
    const own = client?.replace(/^::ffff:/, '').replace(/^::1$/, '127.0.0.1') ?? '';
    const sources = isIPv4(own) ? [own, network.gatewaySource] : [network.gatewaySource];
    if (await this.rules.admits(id, network, port, sources)) return;
    const peers = `${isIPv4(own) ? `your address, ${own}, or ` : ''}its VPC, ${network.cidrBlock}`;
    const message = `The security groups of ${quote(name)} do not allow this. Add a rule for TCP port ${port} from ${peers}.`;
    throw new ApiError('FORBIDDEN', message);
  }

  private forward(type: string, { id, name, hostId }: Forwarded, target: ForwardTarget): Upgraded {
    return new Upgraded(async (socket, signal) => {
      await this.relay.readStart(socket, signal);
      const details = { name, port: target.port };
      await this.db.transaction(() => this.history.record(`${type}.port_forward`, { id }, details));
      await this.relay.run(socket, signal, hostId, { is: 'connection', target });
    });
  }
}
