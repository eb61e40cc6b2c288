import { nameOf, pathIn } from '#text';
import type { Path } from '#text';

/** A file cannot be used. The message names the file, the line and the cause. */
export class InvalidFile extends Error {
  override readonly name = 'InvalidFile';
}

interface Located {
  locationOf(path?: Path): string;
}

export const faultAt = (where: Located, path: Path, fault: string): string =>
  `${where.locationOf(path)}: ${`${nameOf(path)} ${fault}`.trim()}`.replace(/(?<![.?])$/, '.');

export function inOrderOfLines(faults: string[]): string[] {
  const lineOf = (fault: string) => Number(/:(\d+): /.exec(fault)?.[1]);
  return faults.toSorted((a, b) => lineOf(a) - lineOf(b));
}

export function throwIfAnyFault(faults: string[], advice?: string): void {
  if (faults.length === 0) return;
  const ending = ['Nothing was applied.', advice].filter(Boolean).join(' ');
  throw new InvalidFile([...inOrderOfLines(faults), ending].join('\n'));
}

/**
 * The API names a fault's place as in `resources[2].port`. This names it by its file and line.
 * @param documents are what the request's `resources` were made from.
 */
export function locateFaults(documents: Located[], faults: Record<string, string>): string[] {
  const placed = (text: string) =>
    text.replace(
      /resources\[(\d+)\]/g,
      (whole, at: string) => documents[Number(at)]?.locationOf() ?? whole,
    );
  return Object.entries(faults).map(([field, fault]) => {
    const [list, at, ...path] = pathIn(field);
    const document = list === 'resources' && typeof at === 'number' && documents[at];
    return document ? faultAt(document, path, placed(fault)) : `${field} ${fault}`.trim();
  });
}
