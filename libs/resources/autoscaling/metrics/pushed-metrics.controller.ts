import { Body, Controller } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { CommandGroup, MessageDto, Route } from '#platform';
import { PUSH_EXAMPLES, PushDto } from './pushed-metric.dto.js';
import { PushedMetricsService } from './pushed-metrics.service.js';

@ApiTags('Autoscaling')
@CommandGroup('metric', { about: 'Metrics that you push for autoscalers' })
@Controller()
export class PushedMetricsController {
  constructor(private readonly metrics: PushedMetricsService) {}

  @Route('POST /autoscaling/metrics', {
    id: 'PushedMetrics_push',
    summary: "Report a metric to the tenant's autoscalers",
    access: 'asg:update',
    returns: MessageDto,
    examples: { of: PushDto, bodies: PUSH_EXAMPLES },
  })
  async push(@Body() request: PushDto) {
    return { message: `Recorded ${await this.metrics.push(request)} series.` };
  }
}
