import { EXAMPLE_ID, Int, OneOf, Out, Text } from '#platform';
import { REPORT_MONTHS } from './report.entity.js';
import type { Amounts } from './report.entity.js';

const optional = { optional: true };
const decimal = { decimal: true };

export class UsageReportQuery {
  @Text('The last month of the report, in UTC. By default this one.', '2026-01', {
    max: 7,
    pattern: { test: /^2\d{3}-(0[1-9]|1[0-2])$/, means: 'a month, such as 2026-01' },
    ...optional,
  })
  month?: string;
  @Int('How many months the report has.', 3, { min: 1, max: REPORT_MONTHS, default: 1 })
  months!: number;
  @OneOf('What each line adds up.', ['tenant', 'resource'], { default: 'tenant' })
  by!: 'tenant' | 'resource';
}

export class UsageLineDto implements Amounts {
  @Out('The month, in UTC.', '2026-01') month!: string;
  @Out("The tenant's id.", EXAMPLE_ID) tenant_id!: string;
  @Out("The tenant's slug in that month.", 'acme') tenant!: string;
  @Out("The resource's id, with `by=resource`.", EXAMPLE_ID, optional) resource_id?: string;
  @Out('Its type.', 'scaling group', optional) resource_type?: string;
  @Out('Its last name in that month.', 'web', optional) resource_name?: string;
  @Out('For how long instances, servers and nodes were reserved, added up.', 744, decimal)
  instance_hours!: number;
  @Out('In how many of those hours their use was measured.', 743.9) measured_hours!: number;
  @Out('vCPUs that were reserved, times hours.', 744, decimal) reserved_vcpu_hours!: number;
  @Out('CPU time that was used.', 61.2) used_vcpu_hours!: number;
  @Out('GiB of memory that were reserved, times hours.', 372, decimal)
  reserved_memory_gb_hours!: number;
  @Out('GiB of memory that were used, times hours.', 140.5) used_memory_gb_hours!: number;
  @Out('GiB of storage that were reserved, times hours.', 7440, decimal)
  reserved_storage_gb_hours!: number;
  @Out('GiB of storage that were used, times hours.', 910.4) used_storage_gb_hours!: number;
  @Out("The instance hours, each at its type's price.", 3.72) reserved_cost!: number;
  @Out('The part of that cost that was used: of CPU or of memory, whichever is more.', 1.41)
  used_cost!: number;
}

export class UsageReportDto {
  @Out('By month, and within each the dearest first.', [UsageLineDto]) lines!: UsageLineDto[];
}
