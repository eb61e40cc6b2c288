import { ENGINES } from '#engines';
import { EXAMPLE_TIME, Out } from '#platform';
import type { ReplicaSet } from '../replica-set.entity.js';
import type { Span } from './log-history.js';

const optional = { optional: true };

export class RestoreGapDto {
  @Out('The last time before it that can be restored.', EXAMPLE_TIME) after!: Date;
  @Out('The first time after it that can be restored.', EXAMPLE_TIME) before!: Date;
}

export class RestoreWindowDto {
  @Out('The earliest `restore_time`. Left out while there is none.', EXAMPLE_TIME, optional)
  earliest_restore_time?: Date;
  @Out(
    'The latest time that is in the blob store. Later ones can be restored while the database runs.',
    EXAMPLE_TIME,
    optional,
  )
  latest_restore_time?: Date;
  @Out('The times between those two that cannot be restored.', [RestoreGapDto])
  gaps!: RestoreGapDto[];
  @Out('A `restore_time` is rounded down to a multiple of this.', 1) resolution_ms!: number;
}

export const presentWindow = ({ engine }: ReplicaSet, spans: Span[]): RestoreWindowDto => ({
  earliest_restore_time: spans[0]?.from,
  latest_restore_time: spans.at(-1)?.to,
  gaps: spans.flatMap(({ to }, at) => {
    const next = spans[at + 1];
    return next ? { after: to, before: next.from } : [];
  }),
  resolution_ms: ENGINES[engine].restoreResolutionMs ?? 1,
});
