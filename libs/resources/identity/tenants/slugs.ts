import { randomBytes } from 'node:crypto';
import { isUUID } from 'class-validator';

const MAX_LENGTH = 60;

/** `Équipe Paiements` becomes `equipe-paiements`. */
export function slugOf(name: string): string {
  const words =
    name
      .normalize('NFKD')
      .replace(/\p{M}/gu, '')
      .toLowerCase()
      .match(/[a-z\d]+/g) ?? [];
  const slug = words.join('-').slice(0, MAX_LENGTH);
  return slug && !isUUID(slug, 'loose') ? slug : 'tenant';
}

export const withRandomSuffix = (slug: string): string =>
  `${slug}-${randomBytes(3).toString('hex')}`;
