import { Controller } from '@nestjs/common';
import { ApiExcludeController } from '@nestjs/swagger';
import { PrometheusController } from '@willsoto/nestjs-prometheus';
import { Probe } from '../http/route.js';

@Probe()
@ApiExcludeController()
@Controller()
export class MetricsController extends PrometheusController {}
