import { OmitType } from '@nestjs/swagger';
import { Int, lookalikesOf, Nested, Refuses, Text } from '#platform';
import { LaunchDto } from '#resources/instances';
import { Quantity } from './quantity-field.js';

const optional = { optional: true };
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
}
