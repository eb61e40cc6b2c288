import { imagesByName } from '#platform';

export interface Runtime {
  /** The language, then its version without the dots: `python311`. */
  name: string;
  language: string;
  image: string;
}

/** In the format of `CLOUDYARD_FUNCTION_RUNTIMES`. */
const BUILT_IN = [
  'nodejs18=cloudyard/nodejs',
  'nodejs26=cloudyard/nodejs26',
  'python311=cloudyard/python',
];

/**
 * @param added has entries of the form `name=image`. One replaces a built-in runtime of that name.
 */
export function runtimesOf(added: string[]): Runtime[] {
  const images = imagesByName([...BUILT_IN, ...added]);
  return images.map(([name, image]) => ({ name, image, language: name.replace(/\d+$/, '') }));
}

/** Whether an interpreter's version, such as `3.11.2`, belongs to a runtime such as `python311`. */
export function isVersionOf({ name, language }: Runtime, version: string): boolean {
  const parts = version.split('.');
  return parts.some((_, at) => language + parts.slice(0, at + 1).join('') === name);
}

/** People also write `Python 3.11`, `nodejs18.x` and `node18`. */
export const normalizeRuntimeName = (given: string): string =>
  given
    .toLowerCase()
    .replace(/\.x$|[\s._:-]/g, '')
    .replace(/^node(?=\d)/, 'nodejs');
