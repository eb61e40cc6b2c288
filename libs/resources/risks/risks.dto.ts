import { EXAMPLE_ID, EXAMPLE_TIME, Out } from '#platform';
import { STOP_EFFECTS } from '#resources/model';
import type { ProblemSubject, Stop } from '#resources/model';
import { BACKUP_STATES, LOSS_EXTENTS } from './predict-losses.js';
import type { Loss, Protection } from './predict-losses.js';

const optional = { optional: true };

class RiskSubjectDto {
  @Out('The kind of resource.', 'database') type!: string;
  @Out('Its id.', EXAMPLE_ID) id!: string;
  @Out('Its name.', 'orders') name!: string;
  @Out("Its tenant. Absent for the installation's own.", EXAMPLE_ID, optional) tenant_id?: string;
}

export class RiskStopDto extends RiskSubjectDto {
  @Out(
    '`degraded` serves on, with less. `interrupted` stops, and comes back by itself. `down` stays down until the host returns, or someone acts.',
    'interrupted',
    { enum: STOP_EFFECTS },
  )
  effect!: string;
  @Out('Why.', 'It has to fail over to a replica.') reason!: string;
}

export class RiskDataDto extends RiskSubjectDto {
  @Out('The host that the data is on, if any.', EXAMPLE_ID, optional) host_id?: string;
  @Out(
    '`failed`: its only backups have failed their verification. `same_host`: they are on its own host.',
    'unverified',
    {
      enum: BACKUP_STATES,
    },
  )
  backup!: string;
  @Out('When its newest verified backup was taken, or else its newest.', EXAMPLE_TIME, optional)
  backup_taken_at?: Date;
}

export class RiskLossDto extends RiskDataDto {
  @Out('`last_writes` are those that no replica on another host has yet.', 'since_backup', {
    enum: LOSS_EXTENTS,
  })
  lost!: string;
}

export class HostRisksDto {
  @Out('The host.', EXAMPLE_ID) host_id!: string;
  @Out('Its name. Only for operators.', 'rack-1-a', optional) host_name?: string;
  @Out('What holds for all that is on it.', ['Nothing would be replaced. There is no other host.'])
  notes!: string[];
  @Out('What would stop if it died now, the worst first.', [RiskStopDto]) stops!: RiskStopDto[];
  @Out('What would be lost if it never came back, the worst first.', [RiskLossDto])
  losses!: RiskLossDto[];
}

export class RisksDto {
  @Out('For a tenant, only the hosts whose loss would affect it.', [HostRisksDto])
  hosts!: HostRisksDto[];
  @Out('The data that has no verified backup, or has it only on its own host.', [RiskDataDto])
  unprotected!: RiskDataDto[];
  @Out('A list had more than 1000 entries, and shows the worst.', false) is_truncated!: boolean;
}

const presentSubject = ({ type, id, name, tenantId }: ProblemSubject): RiskSubjectDto => ({
  type,
  id,
  name,
  tenant_id: tenantId ?? undefined,
});

export const presentStop = ({ subject, effect, reason }: Stop): RiskStopDto => ({
  ...presentSubject(subject),
  effect,
  reason,
});

export const presentData = ({ data, hostId, backup, takenAt }: Protection): RiskDataDto => ({
  ...presentSubject(data.subject),
  host_id: hostId ?? undefined,
  backup,
  backup_taken_at: takenAt,
});

export const presentLoss = (loss: Loss): RiskLossDto => ({
  ...presentData(loss),
  lost: loss.extent,
});
