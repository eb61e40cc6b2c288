import { hash } from 'node:crypto';
import type { InventoryItem } from './inventory.js';

/** For each resource's id, a digest of its containers, networks and volumes on one host. */
export type InventoryDigests = Map<string, string>;

export function digestsOf(items: InventoryItem[]): InventoryDigests {
  const lines = new Map<string, string[]>();
  for (const { type, owner, blocks, state } of items) {
    const line = [type, owner.kind, state, ...blocks].join();
    lines.set(owner.id, [...(lines.get(owner.id) ?? []), line]);
  }
  return new Map(
    [...lines].map(([id, own]) => [id, hash('sha1', own.sort().join('\n'), 'base64')]),
  );
}

/** The ids of the resources of which a part has been added, removed or changed. */
export const changedBetween = (before: InventoryDigests, now: InventoryDigests): string[] =>
  [...new Set([...before.keys(), ...now.keys()])].filter((id) => before.get(id) !== now.get(id));
