import { Injectable } from '@nestjs/common';
import { currentContext, messageOf } from '#platform';
import { Engine } from '../docker/engine.js';
import { buildSystemImage } from './build.js';
import { recipeOf } from './recipe.js';

@Injectable()
export class SystemImageBuilder {
  constructor(private readonly engine: Engine) {}

  /** Builds a system image on the current host. Resolves to why the build failed, if it did. */
  async build(name: string): Promise<string | undefined> {
    const failure = await this.engine.stream((docker, { abortSignal: signal }) =>
      buildSystemImage(docker, recipeOf(name), { signal }).then(() => undefined, messageOf),
    );
    currentContext().signal?.throwIfAborted();
    // A build also fails if the engine goes away. The ping then throws an outage.
    if (failure) await this.engine.ping();
    return failure;
  }
}
