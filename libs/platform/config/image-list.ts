/**
 * Reads entries of the form `name=image`. A later entry replaces an earlier one with the same name.
 */
export const imagesByName = (entries: string[]): [name: string, image: string][] => [
  ...new Map(entries.map((entry) => entry.split('=') as [string, string])),
];
