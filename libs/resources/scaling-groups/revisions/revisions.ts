import { Injectable } from '@nestjs/common';
import { ApiError, currentActor, Database, quote } from '#platform';
import type { Page, PageQuery } from '#platform';
import type { ScalingGroup } from '../groups/group.entity.js';
import { Revision } from './revision.entity.js';
import { RevisionsStore } from './revisions.store.js';

const KEPT_REVISIONS = 30;

export type RevisionOrigin = Pick<Revision, 'cause'> & Partial<Pick<Revision, 'repeatedNumber'>>;

/** The history of a group's templates. */
@Injectable()
export class Revisions {
  constructor(
    private readonly db: Database,
    private readonly store: RevisionsStore,
  ) {}

  private of({ id: groupId }: ScalingGroup) {
    return this.db.owned(Revision, 'revision').within({ groupId });
  }

  /** Records the template that a locked group has just been given. */
  async add(group: ScalingGroup, origin: RevisionOrigin): Promise<void> {
    const { id: groupId, template } = group;
    const { number } = template;
    await this.store.supersedeUnfinished(groupId);
    await this.store.deleteBefore(groupId, number - KEPT_REVISIONS + 1);
    const authorId = currentActor().userId;
    await this.of(group).insert({ groupId, number, template, authorId, ...origin });
  }

  markSucceeded({ id, template }: ScalingGroup): Promise<void> {
    const end = { status: 'SUCCEEDED', statusReason: null, lastOutput: null } as const;
    return this.store.recordEnd(id, template.number, end);
  }

  page(group: ScalingGroup, query: PageQuery): Promise<Page<Revision>> {
    return this.of(group).page(query, { newestFirst: true });
  }

  /** Without a number, the latest that succeeded and is not what the group has now. */
  async toRollBackTo(group: ScalingGroup, number?: number): Promise<Revision> {
    const all = (await this.of(group).find()).sort((a, b) => b.number - a.number);
    const found =
      number === undefined ? previousAmong(all) : all.find((it) => it.number === number);
    if (found) return found;
    const name = quote(group.name);
    if (number === undefined) {
      throw new ApiError(
        'CONFLICT',
        `The scaling group ${name} has no earlier revision that succeeded.`,
      );
    }
    const kept = `It has ${all.at(-1)?.number} to ${all[0]?.number}.`;
    throw new ApiError('NOT_FOUND', `The scaling group ${name} has no revision ${number}. ${kept}`);
  }
}

/** A restart changes nothing, so a rollback passes over the revision that it has repeated. */
function previousAmong(newestFirst: Revision[]): Revision | undefined {
  let [current] = newestFirst;
  for (const revision of newestFirst.slice(1)) {
    const isSame = current?.cause === 'restart' && current.repeatedNumber === revision.number;
    if (isSame) current = revision;
    else if (revision.status === 'SUCCEEDED') return revision;
  }
  return undefined;
}
