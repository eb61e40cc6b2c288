import { Body, Controller } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { CommandGroup, Route } from '#platform';
import { SpanningService } from './spanning.service.js';
import { SpannedDto, SpanVpcsDto } from './vpc.dto.js';

@ApiTags('Operators')
@CommandGroup('vpc')
@Controller()
export class SpanningController {
  constructor(private readonly spanning: SpanningService) {}

  @Route('POST /admin/vpcs/span', {
    id: 'Spanning_span',
    summary: 'Make VPCs from before the second host span all hosts',
    description:
      'Nothing restarts and no address changes, but their traffic stops for some seconds.',
    access: 'operator',
    status: 202,
    waits: true,
    returns: SpannedDto,
  })
  async span(@Body() request: SpanVpcsDto) {
    return (await this.spanning.span(request.vpc_id)).answer((ids) => ({ vpc_ids: ids }));
  }
}
