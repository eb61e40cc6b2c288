import { Inject, Injectable } from '@nestjs/common';
import { currentActor, Database, invalidField, KeyedSemaphore, quote, SETTINGS } from '#platform';
import type { Settings } from '#platform';
import { entryPointOf } from './entry-point.js';
import { checkZip } from './zip.js';
import type { ReplaceCodeDto } from '../function.dto.js';
import { CloudFunction } from '../function.entity.js';
import { runtimesOf, tidyRuntime } from './runtimes.js';
import type { Runtime } from './runtimes.js';

const ZIPS_AT_ONCE = 2;

/** Checks what a function is to run: its zip, its runtime, and where its handler is. */
@Injectable()
export class Programs {
  readonly runtimes: Runtime[];
  private readonly zips = new KeyedSemaphore(ZIPS_AT_ONCE, 'zips');

  constructor(
    @Inject(SETTINGS) settings: Settings,
    private readonly db: Database,
  ) {
    this.runtimes = runtimesOf(settings.CLOUDYARD_FUNCTION_RUNTIMES);
  }

  runtimeNamed(given: string): Runtime {
    const runtime = this.runtimes.find(({ name }) => name === tidyRuntime(given));
    if (runtime) return runtime;
    throw invalidField(
      'runtime',
      `must be one of ${this.runtimes.map(({ name }) => name).join(', ')}, not ${quote(given)}. ` +
        'An operator adds others with CLOUDYARD_FUNCTION_RUNTIMES',
    );
  }

  /** Resolves to the paths in it. */
  checkZip(zip: Buffer): Promise<string[]> {
    return this.zips.run(currentActor().tenantId, () => checkZip(zip));
  }

  /** The paths in the zip that it has. */
  async filesOf({ id }: CloudFunction): Promise<string[]> {
    const only = { where: { id }, select: { id: true, files: true } };
    return (await this.db.unscoped(CloudFunction).findOneOrFail(only)).files;
  }

  /** The columns that say what runs. What is not given stays as it is. */
  entryOf(fn: CloudFunction, given: ReplaceCodeDto, files: string[]) {
    const { name: runtime, language } = this.runtimeNamed(given.runtime ?? fn.runtime);
    const { handler = fn.handler } = given;
    return { runtime, handler, entryPoint: entryPointOf(files, handler, language) };
  }
}
