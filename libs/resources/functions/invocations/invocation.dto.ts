import { ApiProperty } from '@nestjs/swagger';
import { EXAMPLE_ID, EXAMPLE_TIME, Flag, Int, Out, PageQuery } from '#platform';
import { INVOCATION_STATUSES } from './invocation.entity.js';
import type { Invocation } from './invocation.entity.js';

const optional = { optional: true };
const ANY_JSON = [
  { type: 'object', nullable: true },
  { type: 'array', items: {} },
  ...['string', 'number', 'boolean'].map((type) => ({ type })),
];

export class InvokeQuery {
  @Flag('Answers 202 at once, and queues the invocation.', { default: false }) async!: boolean;
}

export class InvocationsQuery extends PageQuery {
  @Int('How many to return.', 100, { min: 1, max: 100, default: 100 }) declare limit: number;
}

export class InvocationDto {
  @Out('Its id.', EXAMPLE_ID) id!: string;
  @Out('Its function.', EXAMPLE_ID) function_id!: string;
  @Out('A `REJECTED` invocation never started.', 'SUCCESS', { enum: INVOCATION_STATUSES })
  status!: string;
  @Out('Why it failed, was rejected or waits again.', '') status_reason!: string;
  @Out('What caused it.', 'api', { enum: ['api', 'queue', 'topic', 'cron'] }) source!: string;
  @Out('The trigger, subscription or cron job.', EXAMPLE_ID, optional) source_id?: string;
  @Out('How many times it has been started.', 1) attempts!: number;
  @Out('Whether it was a cold start: the first invocation in its container.', false)
  is_cold!: boolean;
  @Out('When it was accepted.', EXAMPLE_TIME) created_at!: Date;
  @Out('When it began. Until then, when it was accepted.', EXAMPLE_TIME) started_at!: Date;
  @Out('When its end was recorded.', EXAMPLE_TIME, optional) ended_at?: Date;
  @Out('How long its code ran.', 3) duration_ms!: number;
  @Out('Its exit code: 1 if a handler threw, -1 if none was seen, and 0 until it ends.', 0)
  status_code!: number;
  @Out('Its standard output and error, once it has ended.', 'resized 17.png\n') logs!: string;
  @ApiProperty({
    description: 'What its handler returned. Not in lists, and only with `function:invoke`.',
    example: { width: 640 },
    required: false,
    anyOf: ANY_JSON,
  })
  result?: unknown;
}

export const presentInvocation = (invocation: Invocation): InvocationDto => ({
  id: invocation.id,
  function_id: invocation.functionId,
  status: invocation.status,
  status_reason: invocation.statusReason,
  source: invocation.source,
  source_id: invocation.sourceId ?? undefined,
  attempts: invocation.attempts,
  is_cold: invocation.isCold,
  created_at: invocation.createdAt,
  started_at: invocation.startedAt ?? invocation.createdAt,
  ended_at: invocation.endedAt ?? undefined,
  duration_ms: invocation.durationMs,
  status_code: invocation.statusCode,
  logs: invocation.logs,
  result: invocation.result ? JSON.parse(invocation.result) : undefined,
});
