// The names of stored images: `cloudyard.internal/<tenant id>/<name>`, with a tag or a digest.
import { IMAGE_STORE_HOST } from '#platform';

const PATH_PART = '[a-z\\d]+(?:(?:[._]|__|-+)[a-z\\d]+)*';

export const IMAGE_NAME = {
  test: new RegExp(`^(?=.{1,100}$)${PATH_PART}(?:/${PATH_PART})*$`),
  means: 'lower-case letters and digits, with ., _, - or / between them',
};
/** The form that `engineNameOf` gives a digest is no tag. */
export const TAG = /^(?!sha256-[\da-f]{64}$)\w[\w.-]{0,127}$/;
export const DIGEST = /^sha256:[\da-f]{64}$/;

const REFERENCE = /^([\da-f-]{36})\/([^:@]+)(?::([^@]+))?(?:@(.+))?$/;

/** `version` is a digest or a tag. */
export interface ImageReference {
  tenantId: string;
  name: string;
  version: string;
}

export const referenceOf = ({ tenantId, name, version }: ImageReference): string =>
  `${IMAGE_STORE_HOST}/${tenantId}/${name}${DIGEST.test(version) ? '@' : ':'}${version}`;

export const digestReferenceOf = (image: { tenantId: string; name: string; digest: string }) =>
  referenceOf({ ...image, version: image.digest });

/** Undefined for the name of any other image. */
export function parseReference(image: string): ImageReference | undefined {
  const prefix = `${IMAGE_STORE_HOST}/`;
  if (!image.startsWith(prefix)) return undefined;
  const [, tenantId, name, tag = 'latest', digest] =
    REFERENCE.exec(image.slice(prefix.length)) ?? [];
  if (!tenantId || !name || (digest && !DIGEST.test(digest))) return undefined;
  return { tenantId, name, version: digest ?? tag };
}
