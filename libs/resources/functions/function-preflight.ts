import { Injectable } from '@nestjs/common';
import { ApiError, Database, quote } from '#platform';
import { HostsService } from '#resources/hosts';
import { CodeValidator } from './code/code-validator.js';
import { CreateFunctionDto } from './function.dto.js';
import { CloudFunction } from './function.entity.js';
import { MAX_FUNCTIONS } from './limits.js';

/** Refuses a new function as early as possible, before its zip is inflated and stored. */
@Injectable()
export class FunctionPreflight {
  constructor(
    private readonly db: Database,
    private readonly hosts: HostsService,
    private readonly validator: CodeValidator,
  ) {}

  async check({ name, runtime }: CreateFunctionDto): Promise<void> {
    const functions = this.db.owned(CloudFunction, 'function');
    this.validator.runtimeNamed(runtime);
    await this.hosts.usable();
    await functions.assertBelowLimit(MAX_FUNCTIONS);
    if (!(await functions.lookUp(name))) return;
    const message = `Another function is named ${quote(name)}. Choose a different name.`;
    throw new ApiError('CONFLICT', message, { fields: { name: 'is taken' } });
  }
}
