import { randomUUID } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { addWarning, Database } from '#platform';
import { Ledger } from '#reconcile';
import type { Change } from '#reconcile';
import { History } from '#resources/history';
import { InstanceLauncher } from '#resources/instances';
import { Bindings } from '../bindings/bindings.js';
import { GroupAccount, mayHaveAccount } from '../bindings/group-account.js';
import type { ScalingGroup } from '../groups/group.entity.js';
import { hasExclusiveVolumes } from '../templates/template.js';
import type { Template } from '../templates/template.js';
import { TemplatesService } from '../templates/templates.service.js';
import type { RunJobDto } from './job.dto.js';
import { JOB, Job } from './job.entity.js';
import { JobsStore } from './jobs.store.js';

/** Makes a job and its instance in one transaction. The caller has locked the tenant and the group. */
@Injectable()
export class JobLauncher {
  constructor(
    private readonly db: Database,
    private readonly ledger: Ledger,
    private readonly store: JobsStore,
    private readonly templates: TemplatesService,
    private readonly bindings: Bindings,
    private readonly account: GroupAccount,
    private readonly instances: InstanceLauncher,
    private readonly history: History,
  ) {}

  async launch(
    group: ScalingGroup,
    template: Template,
    { cmd, timeout_seconds: timeoutSeconds }: RunJobDto,
    cause: Job['cause'],
  ): Promise<Change<Job>> {
    const instanceId = await this.launchInstance(group, template, cmd);
    await this.store.deleteOld(group.id);
    const job = await this.db.owned(Job, 'job').insert({
      groupId: group.id,
      templateNumber: template.number,
      cause,
      cmd,
      timeoutSeconds,
      instanceId,
    });
    // Only the program is recorded, since arguments often hold secrets.
    const program = cmd[0]?.split(/\s/)[0]?.slice(0, 200);
    await this.history.record('job.run', job, { name: group.name, program, cause });
    return this.ledger.change(JOB, Job, job);
  }

  private async launchInstance(group: ScalingGroup, template: Template, cmd: string[]) {
    const id = randomUUID();
    if (hasExclusiveVolumes(template)) addWarning("The job runs without the member's volumes.");
    if (mayHaveAccount(group)) await this.account.sync(group, true);
    const { variables: credentials } = await this.bindings.lend(group, template, id);
    const request = await this.templates.launchRequestOf(group, template, 'job-');
    await this.instances.launch(
      {
        ...request,
        cmd,
        restart_policy: 'never',
        labels: { ...template.fields.labels, 'cloudyard.job-of': group.name },
        ports: undefined,
        readiness_check: undefined,
        volumes: [],
      },
      { id, credentials, runsOnce: true },
    );
    return id;
  }
}
