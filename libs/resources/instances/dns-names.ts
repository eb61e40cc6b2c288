import { Injectable } from '@nestjs/common';
import { Database, Text } from '#platform';
import { Instance } from './instance.entity.js';

const LABEL = /^[\w-]{1,63}$/;

/** The request field `dns_name`. */
export const DnsName = (): PropertyDecorator =>
  Text('The name by which its VPC finds it. By default its `name`.', '', {
    max: 63,
    optional: true,
    pattern: { test: LABEL, means: 'letters, digits, - and _' },
  });

/** Chooses the name by which a VPC finds a group, a balancer, a database or a cache. */
@Injectable()
export class DnsNames {
  constructor(private readonly db: Database) {}

  /** An instance's name leads to that instance alone, unless `dns_name` asks for it. */
  async choose({ name, dns_name: given }: { name: string; dns_name?: string }) {
    if (given) return given;
    const isFree = LABEL.test(name) && !(await this.db.owned(Instance, 'instance').lookUp(name));
    return isFree ? name : null;
  }
}
