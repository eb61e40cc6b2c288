import { EXAMPLE_ID, EXAMPLE_TIME, Int, Out, OwnedDto, presentOwned, Ref } from '#platform';
import { RANGES } from '../limits.js';
import { REDRIVE_STATUSES } from './redrive.entity.js';
import type { Redrive } from './redrive.entity.js';

const optional = { optional: true };

export class StartRedriveDto {
  @Ref(
    'Where the messages go. By default, each goes back to the queue that it came from.',
    '',
    optional,
  )
  destination_queue_id?: string;
  @Int('The most messages to move each second. By default, there is no limit.', 100, {
    ...RANGES.redrivePerSecond,
    ...optional,
  })
  max_per_second?: number;
}

export class RedriveDto extends OwnedDto {
  @Out('The queue that is emptied.', EXAMPLE_ID) queue_id!: string;
  @Out('The destination that was asked for.', EXAMPLE_ID, optional) destination_queue_id?: string;
  @Out('The limit that was asked for.', 100, optional) max_per_second?: number;
  @Out('Whether it is running, or how it ended.', 'COMPLETED', { enum: REDRIVE_STATUSES })
  status!: string;
  @Out('Why it failed or left messages; otherwise empty.', '') status_reason!: string;
  @Out('How many messages the queue held when the redrive began.', 12) total!: number;
  @Out('How many messages have been moved.', 12) moved!: number;
  @Out('When it ended.', EXAMPLE_TIME, optional) finished_at?: Date;
}

export const presentRedrive = (redrive: Redrive): RedriveDto =>
  presentOwned(redrive, {
    queue_id: redrive.queueId,
    destination_queue_id: redrive.destinationId ?? undefined,
    max_per_second: redrive.perSecond ?? undefined,
    status: redrive.status,
    status_reason: redrive.statusReason ?? '',
    total: redrive.total,
    moved: redrive.moved,
    finished_at: redrive.finishedAt ?? undefined,
  });
