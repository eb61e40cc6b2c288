import { Body, Controller } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { CommandGroup, Route } from '#platform';
import { evaluate } from './evaluate.js';
import { EVALUATE_EXAMPLES, EvaluateDto, EvaluationDto } from './evaluation.dto.js';
import { SIMULATE_EXAMPLES, SimulateDto, SimulationDto } from './simulation.dto.js';
import { SimulationService } from './simulation.service.js';

@ApiTags('Autoscaling')
@CommandGroup('autoscaler')
@Controller()
export class SimulationController {
  constructor(private readonly simulation: SimulationService) {}

  @Route('POST /autoscaling/evaluate', {
    id: 'Rehearsals_evaluate',
    summary: 'Ask what a manifest decides in a given situation',
    description: 'It changes nothing. The live autoscaler calls the same function.',
    access: 'asg:read',
    returns: EvaluationDto,
    examples: { of: EvaluateDto, bodies: EVALUATE_EXAMPLES },
  })
  evaluate(@Body() request: EvaluateDto) {
    return evaluate(request);
  }

  @Route('POST /autoscaling/simulate', {
    id: 'Rehearsals_simulate',
    command: false,
    summary: 'Replay recorded or uploaded load through a manifest',
    description: 'It changes nothing.',
    access: 'asg:read',
    returns: SimulationDto,
    examples: { of: SimulateDto, bodies: SIMULATE_EXAMPLES },
  })
  simulate(@Body() request: SimulateDto) {
    return this.simulation.simulate(request);
  }
}
