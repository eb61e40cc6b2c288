import { hash } from 'node:crypto';
import type { Item } from './inventory.js';

/** For each resource's id, a digest of what a host has of it. */
export type InventoryDigests = Map<string, string>;

export function digestsOf(items: Item[]): InventoryDigests {
  const lines = new Map<string, string[]>();
  for (const { type, owner, blocks, state } of items) {
    const line = [type, owner.kind, state, ...blocks].join();
    lines.set(owner.id, [...(lines.get(owner.id) ?? []), line]);
  }
  return new Map(
    [...lines].map(([id, own]) => [id, hash('sha1', own.sort().join('\n'), 'base64')]),
  );
}

/** The resources of which anything has come, gone or changed. */
export const changedBetween = (before: InventoryDigests, now: InventoryDigests): string[] =>
  [...new Set([...before.keys(), ...now.keys()])].filter((id) => before.get(id) !== now.get(id));
