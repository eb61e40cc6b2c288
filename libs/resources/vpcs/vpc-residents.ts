import { Injectable } from '@nestjs/common';
import { ApiError, assertPermitted, firstFewOf } from '#platform';

interface Resident {
  id: string;
  name: string;
  /** It has been deleted already, and is on its way out. */
  isLeaving: boolean;
}

/** A kind of resource that lives in VPCs. */
export interface ResidentKind {
  type: string;
  list(vpcId: string): Promise<Resident[]>;
  /** How `force` deletes one. A kind that holds data leaves it out, and is never forced. */
  eviction?: { permission: string; evict(id: string): Promise<unknown> };
}

/** What lives in a VPC registers here, so that VPCs import none of it. */
@Injectable()
export class VpcResidents {
  private readonly kinds: ResidentKind[] = [];

  register(kind: ResidentKind): void {
    this.kinds.push(kind);
  }

  /** Refuses if anything would stay. With `force`, deletes all that is there, or nothing. */
  async clear(vpcId: string, force: boolean): Promise<void> {
    const present: (Resident & { kind: ResidentKind })[] = [];
    for (const kind of this.kinds) {
      const staying = (await kind.list(vpcId)).filter(({ isLeaving }) => !isLeaving);
      present.push(...staying.map((resident) => ({ ...resident, kind })));
    }

    const blocking = present.filter(({ kind }) => !force || !kind.eviction);
    if (blocking.length > 0) {
      const usedBy = blocking.map(({ kind: { type }, id, name }) => ({ type, id, name }));
      const names = usedBy.map(({ type, name }) => `${type} ${name}`);
      const advice = blocking.every(({ kind }) => kind.eviction)
        ? 'Delete those first, or add ?force=true.'
        : 'Delete those first: not even force removes what holds data.';
      const message = `The VPC is used by ${firstFewOf(names)}. ${advice}`;
      throw new ApiError('CONFLICT', message, { used_by: usedBy });
    }
    for (const { id, kind } of present) {
      if (!kind.eviction) continue;
      assertPermitted(kind.eviction.permission);
      await kind.eviction.evict(id);
    }
  }
}
