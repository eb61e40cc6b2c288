/** Reads entries of the form `name=image`. A later one takes the place of one with its name. */
export const imagesByName = (entries: string[]): [name: string, image: string][] => [
  ...new Map(entries.map((entry) => entry.split('=') as [string, string])),
];
