import { EXAMPLE_ID, EXAMPLE_TIME, Int, Out } from '#platform';
import { REVISION_CAUSES, REVISION_STATUSES } from './revision.entity.js';
import type { Revision } from './revision.entity.js';
import { shownFieldsOf } from '../templates/template.js';

const optional = { optional: true };

export class RollbackDto {
  @Int('By default the latest earlier revision that succeeded.', 1, {
    min: 1,
    max: 999_999_999,
    optional: true,
  })
  revision?: number;
}

export class RevisionDto {
  @Out("Its number, which was the group's `template_version`.", 2) revision!: number;
  @Out('`SUPERSEDED` means that another began before it had ended.', 'SUCCEEDED', {
    enum: REVISION_STATUSES,
  })
  status!: string;
  @Out('Why it failed, or what its success does not prove. Otherwise empty.', '')
  status_reason!: string;
  @Out('What asked for it.', 'update', { enum: REVISION_CAUSES }) cause!: string;
  @Out('The revision that a rollback or a restart repeats.', 1, optional) repeats?: number;
  @Out('Its image.', 'cloudyard/toolbox') image!: string;
  @Out('The commit that the image was built from.', '9fceb02', optional) commit?: string;
  @Out('The user or the service account that asked for it.', EXAMPLE_ID, optional)
  author_id?: string;
  @Out('The last lines from the member or the release command that failed.', 'Error: …', optional)
  last_output?: string;
  @Out('The whole template.', { image: 'cloudyard/toolbox' }, { freeform: true }) template!: object;
  @Out('When it was asked for.', EXAMPLE_TIME) created_at!: Date;
  @Out('When it ended.', EXAMPLE_TIME, optional) finished_at?: Date;
}

export const presentRevision = (revision: Revision): RevisionDto => ({
  revision: revision.number,
  status: revision.status,
  status_reason: revision.statusReason ?? '',
  cause: revision.cause,
  repeats: revision.repeatedNumber ?? undefined,
  image: revision.template.fields.image,
  commit: revision.template.fields.commit,
  author_id: revision.authorId ?? undefined,
  last_output: revision.lastOutput ?? undefined,
  template: shownFieldsOf(revision.template, revision.groupId),
  created_at: revision.createdAt,
  finished_at: revision.finishedAt ?? undefined,
});
