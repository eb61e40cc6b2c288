import { Injectable } from '@nestjs/common';
import { Handles } from '#platform';
import { KnownHosts } from '#resources/hosts';
import { PROBLEMS } from '#resources/model';
import type { Problem } from '#resources/model';
import { DISK_NEARLY_FULL } from './limit-warnings.js';

@Injectable()
export class HostDiskProblems {
  constructor(private readonly hosts: KnownHosts) {}

  @Handles(PROBLEMS)
  find(): Problem[] {
    return this.hosts.all.flatMap(({ id, name, limitWarnings }) =>
      limitWarnings
        .filter(({ code }) => code === DISK_NEARLY_FULL)
        .map(({ problem, remedy }) => ({
          rule: 'disk_nearly_full',
          subject: { id, tenantId: null, type: 'host', name },
          reason: `${problem} ${remedy}`,
        })),
    );
  }
}
