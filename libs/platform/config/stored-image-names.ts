/** The registry part of a stored image's name. No such host exists, and no engine pulls from it. */
export const IMAGE_STORE_HOST = 'cloudyard.internal';

/**
 * The name by which an engine knows an image. An engine knows an image by a digest only if it has
 * pulled it, so a stored image's digest becomes a tag.
 */
export const engineNameOf = (image: string): string =>
  image.startsWith(`${IMAGE_STORE_HOST}/`)
    ? image.replace(/(:[^:/]+)?@sha256:/, ':sha256-')
    : image;
