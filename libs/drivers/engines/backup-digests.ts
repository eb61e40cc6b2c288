/**
 * What a backup contains: a digest or a count for each part, under a name such as `table checksum
 * of orders`.
 */
export type Digests = Record<string, string>;

const MAX_NAMES_SHOWN = 5;

/** Reads the `digest=<value> <name>` lines that the scripts print. */
export const digestsIn = (output: string): Digests =>
  Object.fromEntries(
    [...output.matchAll(/^digest=(\w+) (.+)$/gm)].map(([, value = '', name = '']) => [name, value]),
  );

/** Summarizes names, as in `2 table checksum(s), 5 definition(s)`. */
function summaryOf(names: string[]): string {
  const kinds = names.map((name) => name.replace(/ of .*/, ''));
  const countOf = (kind: string) => kinds.filter((it) => it === kind).length;
  return [...new Set(kinds)]
    .sort()
    .map((kind) => `${countOf(kind)} ${kind}(s)`)
    .join(', ');
}

/** Returns a description of what was compared, or throws an error that names the differences. */
export function compareDigests(recorded: Digests | undefined, found: Digests): string {
  const names = Object.keys(recorded ?? {});
  if (names.length === 0)
    return 'Nothing was recorded when the snapshot was taken, so nothing was compared.';
  const differing = names.filter((name) => found[name] !== recorded?.[name]);
  if (differing.length > 0) {
    const more =
      differing.length > MAX_NAMES_SHOWN ? ` and ${differing.length - MAX_NAMES_SHOWN} more` : '';
    const list = `${differing.slice(0, MAX_NAMES_SHOWN).join(', ')}${more}`;
    throw new Error(
      `The restored data differs from what was recorded when the snapshot was taken: ${list}.`,
    );
  }
  const equal = `The restored data equals what was recorded when the snapshot was taken: ${summaryOf(names)}.`;
  const unrecorded = Object.keys(found).filter((name) => recorded?.[name] === undefined);
  if (unrecorded.length === 0) return equal;
  return `${equal} Not recorded, since the source was changing: ${summaryOf(unrecorded)}.`;
}
