import { Injectable } from '@nestjs/common';
import { ApiError, quote } from '#platform';
import { ActorsStore } from '#resources/identity';
import type { Pipeline } from './pipeline.entity.js';

@Injectable()
export class PipelineAuthors {
  constructor(private readonly actors: ActorsStore) {}

  /** Runs and previews have their author's permissions, so none starts once the author is shut out. */
  async assertActive({ name, definition }: Pipeline): Promise<void> {
    const email = await this.actors.emailIfShutOut(definition.author.userId);
    if (!email) return;
    throw new ApiError(
      'CONFLICT',
      `The pipeline ${quote(name)} runs with the permissions of ${quote(email)}, who has been ` +
        'disabled or deleted. Review it, then update it with its branch or config to make it yours.',
    );
  }
}
