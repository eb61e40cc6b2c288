import { EXAMPLE_ID, Out, OwnedDto, PageQuery, presentOwned, Ref, Text } from '#platform';
import { observe, Observed, ObservedDto } from '#resources/model';
import { healthOf, isTrusted, PREVIEW_STATUSES, statusOf } from './preview.entity.js';
import type { Preview } from './preview.entity.js';

const optional = { optional: true };
const EXAMPLE_COMMIT = 'da1560886d4f094c3e6c9ef40349f7d38b5d27d7';

export class ApprovePreviewDto {
  @Text('The commit that you have read. It must be the head of the pull request.', EXAMPLE_COMMIT, {
    max: 40,
    pattern: {
      test: /^[\da-fA-F]{40}$/,
      means: 'a whole hash, since a short one is easy to forge',
    },
  })
  commit!: string;
}

export class PreviewsQuery extends PageQuery {
  @Ref('Only the previews of this pipeline.', '', optional) pipeline_id?: string;
}

export class PreviewDto extends OwnedDto {
  @Out('That of its stack.', 'shop-pr-12') name!: string;
  @Out('The pipeline whose webhook made it.', EXAMPLE_ID) pipeline_id!: string;
  @Out("The pull request's number.", 12) number!: number;
  @Out("The pull request's head.", EXAMPLE_COMMIT) commit!: string;
  @Out('The last commit that was deployed.', EXAMPLE_COMMIT, optional) deployed_commit?: string;
  @Out('Its head is in another repository.', false) from_fork!: boolean;
  @Out('Whether `commit` gets secrets and data.', true) trusted!: boolean;
  @Out('How the deploy of `commit` stands. Its resources show their own health.', 'DEPLOYED', {
    enum: PREVIEW_STATUSES,
  })
  status!: string;
  @Out('Its address, once it has been deployed.', 'https://shop-pr-12.localhost', optional)
  url?: string;
  @Out('Its stack.', EXAMPLE_ID, optional) stack_id?: string;
  @Out("That stack's run for `commit`, whose steps name its builds.", EXAMPLE_ID, optional)
  stack_run_id?: string;
  @Observed() observed!: ObservedDto;
}

export const presentPreview = (preview: Preview): PreviewDto =>
  presentOwned(preview, {
    name: preview.name,
    pipeline_id: preview.pipelineId,
    number: preview.number,
    commit: preview.commit,
    deployed_commit: preview.deployedCommit ?? undefined,
    from_fork: preview.isFork,
    trusted: isTrusted(preview),
    status: statusOf(preview),
    url: preview.url ?? undefined,
    stack_id: preview.stack?.id,
    stack_run_id:
      preview.attempt?.generation === preview.generation ? preview.attempt.runId : undefined,
    observed: observe(preview, healthOf(preview)),
  });
