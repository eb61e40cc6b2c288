import { Injectable } from '@nestjs/common';
import { z } from 'zod';
import { ApiError } from '#platform';
import { RANGES } from '../limits.js';
import { QueueError } from '../queue-error.js';
import { arnOf } from '../queue.entity.js';
import type { Redrive } from '../redrives/redrive.entity.js';
import { RedrivesService } from '../redrives/redrives.service.js';
import { action, changeRule, integerIn, optionalField, READ } from './action.js';
import type { Actions } from './action.js';
import { QueueAddresses } from './queue-addresses.js';

const ARN = z.string().max(2048);

/** What SQS calls a message move task is a redrive. */
@Injectable()
export class MoveTaskActions {
  constructor(
    private readonly redrives: RedrivesService,
    private readonly addresses: QueueAddresses,
  ) {}

  readonly all: Actions = {
    StartMessageMoveTask: action(
      changeRule('write'),
      {
        SourceArn: ARN,
        DestinationArn: optionalField(ARN),
        MaxNumberOfMessagesPerSecond: optionalField(integerIn(RANGES.redrivePerSecond)),
      },
      async ({ SourceArn, DestinationArn, MaxNumberOfMessagesPerSecond: perSecond }) => {
        const source = await this.addresses.byArn(SourceArn);
        const destination = DestinationArn ? await this.addresses.byArn(DestinationArn) : undefined;
        const { row } = await this.redrives.start(source.id, destination?.id, perSecond);
        return { TaskHandle: row.id };
      },
    ),

    ListMessageMoveTasks: action(
      READ,
      { SourceArn: ARN, MaxResults: optionalField(integerIn({ min: 1, max: 10 })) },
      async ({ SourceArn, MaxResults: limit = 1 }) => {
        const { id } = await this.addresses.byArn(SourceArn);
        return { Results: (await this.redrives.list(id, { limit })).items.map(presentTask) };
      },
    ),

    CancelMessageMoveTask: action(
      changeRule('write'),
      { TaskHandle: z.string() },
      async (input) => {
        const { moved } = await this.redrives.cancel(input.TaskHandle).catch((error: unknown) => {
          if (!(error instanceof ApiError) || error.type !== 'NOT_FOUND') throw error;
          throw new QueueError('ResourceNotFoundException', error.message);
        });
        return { ApproximateNumberOfMessagesMoved: moved };
      },
    ),
  };
}

function presentTask(redrive: Redrive) {
  const { tenantId, destinationId } = redrive;
  return {
    TaskHandle: redrive.status === 'RUNNING' ? redrive.id : undefined,
    Status: redrive.status,
    SourceArn: arnOf({ tenantId, id: redrive.queueId }),
    DestinationArn: destinationId ? arnOf({ tenantId, id: destinationId }) : undefined,
    MaxNumberOfMessagesPerSecond: redrive.perSecond ?? undefined,
    ApproximateNumberOfMessagesMoved: redrive.moved,
    ApproximateNumberOfMessagesToMove: redrive.total,
    FailureReason: redrive.statusReason ?? undefined,
    StartedTimestamp: redrive.createdAt.getTime(),
  };
}
