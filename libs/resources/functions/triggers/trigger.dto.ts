import { EXAMPLE_ID, Int, Out, OwnedDto, presentOwned, Ref } from '#platform';
import type { Trigger } from './trigger.entity.js';

const IN_FLIGHT = 'How many messages the trigger has in flight at once, waiting or running.';

export class CreateTriggerDto {
  @Ref('The queue whose messages invoke the function.', 'jobs') queue_id!: string;
  @Int(IN_FLIGHT, 5, { min: 1, max: 100, default: 5 }) max_in_flight!: number;
}

export class TriggerDto extends OwnedDto {
  @Out('Its function.', EXAMPLE_ID) function_id!: string;
  @Out('Its queue.', EXAMPLE_ID) queue_id!: string;
  @Out(IN_FLIGHT, 5) max_in_flight!: number;
  @Out('Why the trigger takes no messages; otherwise empty.', '') status_reason!: string;
}

export const presentTrigger = (trigger: Trigger): TriggerDto =>
  presentOwned(trigger, {
    function_id: trigger.functionId,
    queue_id: trigger.queueId,
    max_in_flight: trigger.maxInFlight,
    status_reason: trigger.statusReason ?? '',
  });
