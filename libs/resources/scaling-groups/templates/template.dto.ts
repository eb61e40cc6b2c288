import { OmitType } from '@nestjs/swagger';
import { Flag, Int, lookalikesOf, Nested, NestedList, Refuses, Text, TextList } from '#platform';
import { ARGUMENT, LaunchDto } from '#resources/instances';
import { BindingDto } from '../bindings/binding.dto.js';
import { Quantity } from './quantity-field.js';

const optional = { optional: true };
const MAX_BINDINGS = 16;
const PORT = { min: 1, max: 65_535, optional: true };

export class RequestsDto {
  @Quantity('Cores.', '250m', { from: 'positive', optional: true }) cpu?: string | number;
  @Quantity('Bytes.', '200Mi', { from: 'positive', optional: true }) memory?: string | number;
}

export class MetricsEndpointDto {
  @Int('By default, `target_port`.', 9100, PORT) port?: number;
  @Text("The path that serves metrics in Prometheus' text format.", '/metrics', {
    max: 1024,
    default: '/metrics',
    pattern: { test: /^\/[!-~]*$/, means: 'a URL path that starts with /' },
  })
  path!: string;
}

/** An instance's fields without its name and its VPC, plus those that only a member needs. */
@Refuses(...lookalikesOf(LaunchDto))
export class TemplateDto extends OmitType(LaunchDto, ['name', 'vpc_id']) {
  @Nested('What utilization is measured against, in place of the limits.', RequestsDto, optional)
  requests?: RequestsDto;

  @Int(
    'The port that the balancer sends to. By default from `ports` or `readiness_check`, or 80.',
    80,
    PORT,
  )
  target_port?: number;

  @Nested('Where Pods metrics are scraped.', MetricsEndpointDto, optional)
  metrics_endpoint?: MetricsEndpointDto;

  @NestedList('Resources whose address and credentials members get as variables.', BindingDto, {
    maxItems: MAX_BINDINGS,
    optional: true,
  })
  uses?: BindingDto[];

  @TextList(
    'Runs once, as a job, before any member from this template starts. If it fails, none does.',
    [],
    { maxItems: 256, each: ARGUMENT, optional: true },
  )
  release_command?: string[];

  @Flag('Replaces the members when one of `secrets` gets a new version.', optional)
  roll_on_secret_change?: boolean;

  @Text('The commit that the image was built from, for the history.', '', { max: 64, ...optional })
  commit?: string;
}

export class EditEnvDto {
  @TextList('Variables to add or change.', ['LOG_LEVEL=debug'], {
    maxItems: 256,
    each: { ...ARGUMENT, pattern: { test: /^[^=\s]+=/, means: 'of the form NAME=value' } },
    default: [],
  })
  set!: string[];

  @TextList('The names of variables to remove.', [], {
    maxItems: 256,
    each: { min: 1, max: 256 },
    default: [],
  })
  unset!: string[];
}
