import { Injectable } from '@nestjs/common';
import { Database } from '#platform';
import type { Run } from '#reconcile';
import { BuildsService } from '#resources/builds';
import { ImageStore } from '#resources/images';
import { StacksService } from '#resources/stacks';
import { Preview } from '../preview.entity.js';
import { cacheScopeOf } from './preview-deployer.js';

/** Removes what a preview has made: its stack, its images and a fork's build cache. */
@Injectable()
export class PreviewRemover {
  constructor(
    private readonly db: Database,
    private readonly stacks: StacksService,
    private readonly images: ImageStore,
    private readonly builds: BuildsService,
  ) {}

  /** Resolves to what it waits for, or to undefined once nothing is left. */
  async remove(preview: Preview, run: Run): Promise<string | undefined> {
    if (!preview.stack) return undefined;
    const { id, isTrusted, imageNames } = preview.stack;
    const stack = await this.stacks.find(id);
    if (stack) {
      if (stack.status === 'DELETING') return 'Deleting its stack.';
      const last = stack.lastRunId && (await this.stacks.findRun(stack.lastRunId));
      await run.write(() => this.stacks.delete(id));
      // This makes the next try wait, and shows why.
      if (last && last.action === 'delete')
        throw new Error(`Its stack could not be deleted. ${stack.statusReason}`);
      return 'Deleting its stack.';
    }
    const removed = { stack: null, url: null, deployedCommit: null };
    await run.write(async () => {
      for (const name of imageNames) await this.images.deleteUnusedNamed(name);
      await this.builds.dropCaches(cacheScopeOf(preview, isTrusted));
      await this.db.unscoped(Preview).update(preview.id, removed);
    });
    Object.assign(preview, removed);
    return undefined;
  }
}
