import { Injectable } from '@nestjs/common';
import { ApiError, firstFewOf, Hooks, quote } from '#platform';
import type { Hook } from '#platform';
import { Dependencies } from './dependencies.store.js';
import type { Related } from './dependencies.store.js';

/**
 * Deletes one resource of a type, because something that it depends on is deleted by force. The
 * handler checks the caller's permission. A type that holds data has no handler.
 */
export const forcedDeletionOf = (type: string): Hook<[id: string], unknown> => ({
  name: `forced deletion of ${type}`,
});

/** A 409 whose `details.used_by` lists the dependents. */
export function inUse(message: string, dependents: Related[]): ApiError {
  const usedBy = dependents.map(({ type, id, name }) => ({ type, id, name }));
  return new ApiError('CONFLICT', message, { used_by: usedBy });
}

/** Keeps a resource from being deleted under its dependents. Call it with the resource locked. */
@Injectable()
export class DeletionGuard {
  constructor(
    private readonly dependencies: Dependencies,
    private readonly hooks: Hooks,
  ) {}

  async assertUnused(noun: string, { id, name }: { id: string; name: string }): Promise<void> {
    const dependents = await this.livingDependentsOf(id);
    if (dependents.length === 0) return;
    const names = firstFewOf(dependents.map((it) => `the ${it.type} ${quote(it.name)}`));
    const message = `The ${noun} ${quote(name)} is needed by ${names}. Change or delete that first.`;
    throw inUse(message, dependents);
  }

  /** For a route that has `?force`. With that, it deletes every dependent, or refuses and deletes none. */
  async clear(noun: string, id: string, force: boolean): Promise<void> {
    const dependents = await this.livingDependentsOf(id);
    const canBeForced = ({ type }: Related) =>
      this.hooks.handlersOf(forcedDeletionOf(type)).length > 0;
    const blocking = dependents.filter((it) => !force || !canBeForced(it));
    if (blocking.length > 0) {
      const names = firstFewOf(blocking.map(({ type, name }) => `${type} ${name}`));
      const advice = blocking.every(canBeForced)
        ? 'Delete those first, or add ?force=true.'
        : 'Delete those first: not even force removes what holds data.';
      throw inUse(`The ${noun} is used by ${names}. ${advice}`, blocking);
    }
    for (const dependent of dependents) {
      await this.hooks.call(forcedDeletionOf(dependent.type), dependent.id);
    }
  }

  private async livingDependentsOf(id: string): Promise<Related[]> {
    return (await this.dependencies.dependentsOf(id)).filter(({ isDeleted }) => !isDeleted);
  }
}
