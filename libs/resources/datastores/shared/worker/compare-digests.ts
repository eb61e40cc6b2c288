import type { DigestDescription } from '#drivers';
import type { ContentDigests } from '#resources/snapshots';

const MAX_NAMED = 5;

/** Describes a trial restore's contents. Throws if they differ from what the snapshot recorded. */
export function compareDigests(
  restored: ContentDigests,
  { holds, compared, caveat }: DigestDescription,
  recorded?: ContentDigests,
): string {
  if (!recorded) {
    return `It holds ${holds}. Nothing was recorded when it was taken, so its contents were not compared.`;
  }
  const differing = Object.keys({ ...recorded, ...restored }).filter(
    (part) => restored[part] !== recorded[part],
  );
  if (differing.length === 0) {
    return `It holds ${holds}. ${compared} match what was recorded when it was taken. ${caveat}`;
  }
  const more = differing.length > MAX_NAMED ? `, and ${differing.length - MAX_NAMED} more` : '';
  const named = differing.slice(0, MAX_NAMED).join(', ');
  throw new Error(
    `A trial restore differs from what was recorded when it was taken: ${named}${more}.`,
  );
}
