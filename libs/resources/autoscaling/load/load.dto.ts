import { Decimal, EXAMPLE_TIME, Out } from '#platform';
import { FORECAST_DAYS } from '#scaling';

const amount = { optional: true, decimal: true };

export class LoadQuery {
  @Decimal('How far back to go.', 1, { min: 0.001, max: FORECAST_DAYS * 24, default: 1 })
  hours!: number;
}

export class LoadPointDto {
  @Out('From when it holds.', EXAMPLE_TIME) time!: Date;
  @Out('Over all members, by metric: cores, bytes or counts.', { cpu: 1.8 }, { freeform: true })
  totals!: Record<string, number>;
  @Out('How many replicas that needed, by the targets of its time.', 3.5, amount) demand?: number;
}

export class LoadTargetDto {
  @Out('As in `totals`.', 'cpu') name!: string;
  @Out('What each replica is meant to carry, in the same unit.', 0.6, amount) per_replica?: number;
  @Out('Or what the total is meant to be.', 100, amount) total?: number;
}

export class LoadDto {
  @Out('Oldest first, and at most 500. One without totals begins a gap.', [LoadPointDto])
  points!: LoadPointDto[];
  @Out("Those of the group's manifest, as it is now.", [LoadTargetDto]) targets!: LoadTargetDto[];
}
