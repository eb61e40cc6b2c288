import { Decimal, EXAMPLE_TIME, Out } from '#platform';
import { FORECAST_DAYS } from '#scaling';

const amount = { optional: true, decimal: true };

export class LoadQuery {
  @Decimal('How far back to go.', 1, { min: 0.001, max: FORECAST_DAYS * 24, default: 1 })
  hours!: number;
}

export class LoadPointDto {
  @Out('When this load began.', EXAMPLE_TIME) time!: Date;
  @Out(
    'The sum over all members, by metric: cores, bytes or counts.',
    { cpu: 1.8 },
    { freeform: true },
  )
  totals!: Record<string, number>;
  @Out('How many replicas this load needed, by the targets of that time.', 3.5, amount)
  demand?: number;
}

export class LoadTargetDto {
  @Out('As in `totals`.', 'cpu') name!: string;
  @Out('What each replica is meant to carry, in the same unit.', 0.6, amount) per_replica?: number;
  @Out('What the total is meant to be, for a target that is not per replica.', 100, amount)
  total?: number;
}

export class LoadDto {
  @Out('Oldest first, and at most 500. A point without totals begins a gap.', [LoadPointDto])
  points!: LoadPointDto[];
  @Out("The targets of the group's current manifest.", [LoadTargetDto]) targets!: LoadTargetDto[];
}
