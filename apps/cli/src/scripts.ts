import { readFileSync } from 'node:fs';

/** The compiler does not copy scripts into `dist`, so they are read from the source folder. */
const SOURCE = new URL('../../../../apps/cli/scripts/', import.meta.url);

export const readCliScript = (name: string): string => readFileSync(new URL(name, SOURCE), 'utf8');
