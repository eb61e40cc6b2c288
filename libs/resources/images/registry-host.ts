/** As in Docker, a name's first part is a registry only if it looks like a host name. */
export const registryOf = (image: string): string | undefined =>
  /^([^/]*[.:][^/]*|localhost)\//.exec(image)?.[1];
