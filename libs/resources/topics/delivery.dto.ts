import {
  EXAMPLE_ID,
  EXAMPLE_TIME,
  Field,
  Int,
  MAX_PAGE_ROWS,
  MessageDto,
  Out,
  PageQuery,
  trimmed,
} from '#platform';
import { presentAttributes } from '#resources/queues';
import type { AttributesDto } from '#resources/queues';
import { DELIVERY_STATUSES } from './delivery.entity.js';
import type { Delivery, Publication } from './delivery.entity.js';

const optional = { optional: true };

export class DeliveriesQuery extends PageQuery {
  @Int('How many to return.', 50, { min: 1, max: MAX_PAGE_ROWS, default: 50 })
  declare limit: number;
  @Field('Lists only the deliveries with this status.', 'FAILED', {
    ...optional,
    schema: { type: 'string', enum: DELIVERY_STATUSES },
    tidy: (given) => trimmed(typeof given === 'string' ? given.toUpperCase() : given),
    fault: (value) =>
      DELIVERY_STATUSES.some((status) => status === value)
        ? undefined
        : `must be one of ${DELIVERY_STATUSES.join(', ')}`,
  })
  status?: Delivery['status'];
}

export class AttemptDto {
  @Out('When the request began.', EXAMPLE_TIME) started_at!: Date;
  @Out("The webhook's HTTP status, or 0 if there is none.", 200) status_code!: number;
  @Out("The start of the webhook's response, or why there was none.", 'ok') response!: string;
  @Out('How long the request took.', 42) duration_ms!: number;
}

export class DeliveryDto {
  @Out('Its id.', EXAMPLE_ID) id!: string;
  @Out('Its subscription.', EXAMPLE_ID) subscription_id!: string;
  @Out('The id that the publish returned.', EXAMPLE_ID) message_id!: string;
  @Out('Whether the message has been delivered.', 'DELIVERED', { enum: DELIVERY_STATUSES })
  status!: string;
  @Out('Why it has not been delivered.', 'The target answered 503.', optional)
  status_reason?: string;
  @Out('How many requests the webhook has had since the publish or the last redrive.', 1)
  attempts!: number;
  @Out('The last ten requests, oldest first.', [AttemptDto]) attempt_log!: AttemptDto[];
  @Out('When it is tried next, while it is `PENDING`.', EXAMPLE_TIME, optional)
  next_attempt_at?: Date;
  @Out('When it stopped being `PENDING`.', EXAMPLE_TIME, optional) finished_at?: Date;
  @Out('When the message was published.', EXAMPLE_TIME) created_at!: Date;
}

export class OpenDeliveryDto extends DeliveryDto {
  @Out(
    'The message, while the delivery is `PENDING` or `FAILED`. Shown only to a caller who may ' +
      'publish.',
    '{"order": 17}',
    optional,
  )
  message?: string;
  @Out('The attributes of `message`.', { region: 'eu' }, { ...optional, freeform: true })
  attributes?: AttributesDto;
}

export class RedrivenDto extends MessageDto {
  @Out('How many deliveries are `PENDING` again.', 3) count!: number;
}

export const presentDelivery = (delivery: Delivery): DeliveryDto => ({
  id: delivery.id,
  subscription_id: delivery.subscriptionId,
  message_id: delivery.messageId,
  status: delivery.status,
  status_reason: delivery.statusReason ?? undefined,
  attempts: delivery.attempts,
  attempt_log: delivery.attemptLog.map((attempt) => ({
    started_at: new Date(attempt.at),
    status_code: attempt.statusCode,
    response: attempt.response,
    duration_ms: attempt.durationMs,
  })),
  next_attempt_at: delivery.nextAttemptAt ?? undefined,
  finished_at: delivery.finishedAt ?? undefined,
  created_at: delivery.createdAt,
});

export const presentContent = ({ body, attributes }: Publication) => ({
  message: body,
  attributes: presentAttributes(attributes),
});
