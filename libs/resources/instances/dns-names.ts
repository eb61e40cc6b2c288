import { Injectable } from '@nestjs/common';
import { addWarning, Database, Hooks, quote, Text } from '#platform';
import type { Hook } from '#platform';
import { Instance } from './instance.entity.js';

const LABEL = /^[\w-]{1,63}$/;

/** The request field `dns_name`. */
export const DnsName = (): PropertyDecorator =>
  Text('The name by which its VPC finds it. By default its `name`, if that is free.', '', {
    max: 63,
    optional: true,
    pattern: { test: LABEL, means: 'letters, digits, - and _' },
  });

/** The DNS names that the caller's resources of one kind have in a VPC. */
export const DNS_NAMES_IN: Hook<[vpcId: string], (string | null)[]> = { name: 'DNS names in' };

/** Chooses the name by which a VPC finds a group, a balancer, a database or a cache. */
@Injectable()
export class DnsNames {
  constructor(
    private readonly db: Database,
    private readonly hooks: Hooks,
  ) {}

  /** A name that leads somewhere already leads only there, unless `dns_name` asks for it. */
  async choose(vpcId: string, { name, dns_name: given }: { name: string; dns_name?: string }) {
    if (given) return given;
    if (!LABEL.test(name)) return null;
    const instance = await this.db.owned(Instance, 'instance').lookUp(name);
    return instance?.vpcId === vpcId || (await this.isTaken(vpcId, name)) ? null : name;
  }

  /** An instance is always found by its name, so that name may come to lead to two resources. */
  async warnIfTaken(vpcId: string, instanceName: string): Promise<void> {
    if (!(await this.isTaken(vpcId, instanceName))) return;
    addWarning(
      `Another resource of the VPC has the DNS name ${quote(instanceName)}, so that name leads to both.`,
    );
  }

  private async isTaken(vpcId: string, name: string): Promise<boolean> {
    const taken = (await this.hooks.call(DNS_NAMES_IN, vpcId)).flat();
    return taken.some((it) => it?.toLowerCase() === name.toLowerCase());
  }
}
