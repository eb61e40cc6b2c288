import { Injectable } from '@nestjs/common';
import { ApiError, quote } from '../errors/errors.js';
import { firstFewOf } from '../errors/refusals.js';

export interface Referrer {
  type: string;
  id: string;
  name: string;
}

/** What will need another resource later registers here, so that the other need not import it. */
@Injectable()
export class References {
  private readonly finders: ((id: string) => Promise<Referrer[]>)[] = [];

  register(find: (id: string) => Promise<Referrer[]>): void {
    this.finders.push(find);
  }

  /** Call it under the lock that is also taken to make a reference. */
  async assertNone(noun: string, { id, name }: Omit<Referrer, 'type'>): Promise<void> {
    const usedBy: Referrer[] = [];
    for (const find of this.finders) usedBy.push(...(await find(id)));
    if (usedBy.length === 0) return;
    const names = usedBy.map((it) => `the ${it.type} ${quote(it.name)}`);
    const message = `The ${noun} ${quote(name)} is needed by ${firstFewOf(names)}. Change or delete that first.`;
    throw new ApiError('CONFLICT', message, { used_by: usedBy });
  }
}
