import { readFileSync } from 'node:fs';

/** The compiler copies no scripts, so they are read from beside the source. */
const SOURCE = new URL('../../../../libs/drivers/', import.meta.url);

/** One of those that drivers put into containers. @param path is within `libs/drivers`. */
export const readScript = (path: string): string => readFileSync(new URL(path, SOURCE), 'utf8');
