import { applyDecorators, Controller, Get, Res } from '@nestjs/common';
import { ApiExtension, ApiOperation, ApiResponse, ApiTags } from '@nestjs/swagger';
import type { FastifyReply } from 'fastify';
import { Installation } from '../database/installation.entity.js';
import { Out } from '../http/output.js';
import { Probe } from '../http/route.js';
import { Health } from './health.js';
import { Shutdown } from './shutdown.js';

class LivenessDto {
  @Out('Always `ok`.', 'ok') status!: string;
}

class ReadinessDto {
  @Out('`UP` when this role can serve.', 'UP', { enum: ['UP', 'DEGRADED'] }) status!: string;
  @Out('The state of each backend.', { database_primary: 'CONNECTED', redis: 'CONNECTED' })
  checks!: Record<string, string>;
  @Out('When the checks ran.', new Date(0)) time!: Date;
}

const DocumentReadiness = (operationId: string) =>
  applyDecorators(
    ApiOperation({ operationId, summary: 'Whether the process can do the work of its role' }),
    ApiResponse({ status: 503, description: 'The process is not ready.', type: ReadinessDto }),
    ApiResponse({ status: 200, description: 'The process is ready.', type: ReadinessDto }),
  );

@Probe()
@ApiTags('Health')
@ApiExtension('x-access', 'open')
@Controller('health')
export class HealthController {
  constructor(
    private readonly health: Health,
    private readonly shutdown: Shutdown,
    private readonly installation: Installation,
  ) {}

  @Get('live')
  @ApiOperation({ operationId: 'Health_live', summary: 'Whether the process answers' })
  @ApiResponse({ status: 200, description: 'The process answers.', type: LivenessDto })
  live(@Res({ passthrough: true }) reply: FastifyReply): LivenessDto {
    reply.header('X-Cloudyard-Installation', this.installation.id);
    return { status: 'ok' };
  }

  @Get()
  @DocumentReadiness('Health_ready[0]')
  root(@Res({ passthrough: true }) reply: FastifyReply): Promise<ReadinessDto> {
    return this.ready(reply);
  }

  @Get('ready')
  @DocumentReadiness('Health_ready[1]')
  async ready(@Res({ passthrough: true }) reply: FastifyReply): Promise<ReadinessDto> {
    const { ready, checks } = await this.health.report();
    const up = ready && !this.shutdown.isStopping;
    reply.status(up ? 200 : 503);
    return { status: up ? 'UP' : 'DEGRADED', checks, time: new Date() };
  }
}
