import { imagesByName } from '#platform';

export interface Runtime {
  /** The language, then its version without the dots: `python311`. */
  name: string;
  language: string;
  image: string;
}

/** As the setting is written. These are the versions that Debian 12 has. */
const BUILT_IN = ['nodejs18=cloudyard/nodejs', 'python311=cloudyard/python'];

/** @param added `name=image`. One with the name of a built-in runtime takes its place. */
export function runtimesOf(added: string[]): Runtime[] {
  const images = imagesByName([...BUILT_IN, ...added]);
  return images.map(([name, image]) => ({ name, image, language: name.replace(/\d+$/, '') }));
}

/** Whether `3.11.2` is what `python311` promises. */
export function isVersionOf({ name, language }: Runtime, version: string): boolean {
  const parts = version.split('.');
  return parts.some((_, at) => language + parts.slice(0, at + 1).join('') === name);
}

/** People also write `Python 3.11`, `nodejs18.x` and `node18`. */
export const tidyRuntime = (given: string): string =>
  given
    .toLowerCase()
    .replace(/\.x$|[\s._:-]/g, '')
    .replace(/^node(?=\d)/, 'nodejs');
