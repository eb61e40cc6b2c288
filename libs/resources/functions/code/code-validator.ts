import { Inject, Injectable } from '@nestjs/common';
import { currentActor, invalidField, KeyedSemaphore, quote, SETTINGS } from '#platform';
import type { Settings } from '#platform';
import type { ReplaceCodeDto } from '../function.dto.js';
import { CloudFunction } from '../function.entity.js';
import { FunctionsStore } from '../functions.store.js';
import { entryPointOf } from './entry-point.js';
import { normalizeRuntimeName, runtimesOf } from './runtimes.js';
import type { Runtime } from './runtimes.js';
import { checkZip } from './zip.js';

const ZIPS_AT_ONCE = 2;

/** Checks what a function will run: its zip, its runtime, and where its handler is. */
@Injectable()
export class CodeValidator {
  readonly runtimes: Runtime[];
  private readonly zips = new KeyedSemaphore(ZIPS_AT_ONCE, 'zips');

  constructor(
    @Inject(SETTINGS) settings: Settings,
    private readonly functions: FunctionsStore,
  ) {
    this.runtimes = runtimesOf(settings.CLOUDYARD_FUNCTION_RUNTIMES);
  }

  runtimeNamed(given: string): Runtime {
    const runtime = this.runtimes.find(({ name }) => name === normalizeRuntimeName(given));
    if (runtime) return runtime;
    throw invalidField(
      'runtime',
      `must be one of ${this.runtimes.map(({ name }) => name).join(', ')}, not ${quote(given)}. ` +
        'An operator adds others with CLOUDYARD_FUNCTION_RUNTIMES',
    );
  }

  /** Resolves to the paths of the zip's files. */
  checkZip(zip: Buffer): Promise<string[]> {
    return this.zips.run(currentActor().tenantId, () => checkZip(zip));
  }

  /** As `resolve`, for the zip that the function already has. */
  async resolveInStoredZip(fn: CloudFunction, given: ReplaceCodeDto) {
    return this.resolve(fn, given, await this.functions.filesOf(fn));
  }

  /** Returns the runtime, the handler and the entry point. What is not given stays as it is. */
  resolve(fn: CloudFunction, given: ReplaceCodeDto, files: string[]) {
    const { name: runtime, language } = this.runtimeNamed(given.runtime ?? fn.runtime);
    const { handler = fn.handler } = given;
    return { runtime, handler, entryPoint: entryPointOf(files, handler, language) };
  }
}
