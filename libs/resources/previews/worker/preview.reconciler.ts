import { Injectable } from '@nestjs/common';
import { ApiError, Database, FOR_UPDATE, Pending } from '#platform';
import { again, done, gone, sanitizeReason } from '#reconcile';
import type { Outcome, Run } from '#reconcile';
import { ResourceReconciler } from '#resources/model';
import { asAuthor } from '#resources/stacks';
import { isTrusted, PREVIEW, Preview } from '../preview.entity.js';
import { PreviewDeployer } from './preview-deployer.js';
import { PreviewRemover } from './preview-remover.js';

const RECHECK_MS = 500;

const asItsAuthor = <T>({ author, tenantId, name }: Preview, work: () => T): T =>
  asAuthor({ ...author, cause: `preview ${name}` }, tenantId, work);

/** Each generation of a preview gets one attempt at a deploy. */
@Injectable()
export class PreviewReconciler extends ResourceReconciler<Preview> {
  readonly kind = PREVIEW;
  protected readonly entity = Preview;

  constructor(
    private readonly db: Database,
    private readonly deployer: PreviewDeployer,
    private readonly remover: PreviewRemover,
  ) {
    super();
  }

  protected converge(preview: Preview, run: Run): Promise<Outcome> {
    return asItsAuthor(preview, async () => {
      // What was made for approved code must not reach the next commit, and an empty database is no clone.
      const mustBeRemade = preview.stack && preview.stack.isTrusted !== isTrusted(preview);
      const removing = mustBeRemade && (await this.remover.remove(preview, run));
      return removing ? again(RECHECK_MS, removing) : this.deploy(preview, run);
    });
  }

  protected async tearDown(preview: Preview, run: Run): Promise<Outcome> {
    const removing = await asItsAuthor(preview, () => this.remover.remove(preview, run));
    if (removing) return again(RECHECK_MS, removing);
    if (!preview.isReopened) return gone(() => this.assertStillClosed(preview));
    const reopened = { id: preview.id, isReopened: true };
    await run.write(() =>
      this.db.unscoped(Preview).update(reopened, { deletedAt: null, isReopened: false }),
    );
    return again(0, 'Its pull request was opened again.');
  }

  private async assertStillClosed({ id }: Preview): Promise<void> {
    const latest = await this.db.unscoped(Preview).findOne({ where: { id }, lock: FOR_UPDATE });
    if (latest?.isReopened) throw new Pending('Its pull request was opened again.');
  }

  private async deploy(preview: Preview, run: Run): Promise<Outcome> {
    const { generation } = preview;
    const attempt = preview.attempt?.generation === generation ? preview.attempt : { generation };
    if (attempt.end) return done();
    try {
      const progress = await this.deployer.advance(preview, attempt, run);
      if (typeof progress === 'string') return again(RECHECK_MS, progress);
      Object.assign(preview, progress);
    } catch (error) {
      if (!(error instanceof ApiError) || error.type === 'UNAVAILABLE') throw error;
      const end = { status: 'FAILED', reason: sanitizeReason(error.message) } as const;
      const changes = await this.deployer.save(preview, run, async () => {
        await this.recordEvent(preview, 'failed', { reason: end.reason });
        return { attempt: { ...attempt, end }, statusReason: null };
      });
      Object.assign(preview, changes);
    }
    return this.deploy(preview, run);
  }
}
