import { Int } from '#platform';
import { MAX_MEMBERS } from '#resources/scaling-groups';

export const DEFAULT_CPU_PERCENT = 80;

export class CpuAutoscalerDto {
  @Int("The fewest members. By default the group's minimum, and at least 1.", 2, {
    min: 1,
    max: MAX_MEMBERS,
    optional: true,
  })
  min?: number;
  @Int('The most members.', 10, { min: 1, max: MAX_MEMBERS }) max!: number;
  @Int(
    `The CPU use to hold members at, in percent of what each requests. By default the present target, or ${DEFAULT_CPU_PERCENT}.`,
    60,
    {
      min: 1,
      max: 1000,
      optional: true,
    },
  )
  cpu_percent?: number;
}
