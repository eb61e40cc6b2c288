import { posix } from 'node:path';
import { invalidField, quote } from '#platform';
import type { BuildOptionsDto } from './build.dto.js';
import { cleanPath, leavesContext } from './contexts/context-rules.js';

const withSlashes = (path: string) => path.replaceAll('\\', '/');

/**
 * Checks what the types of the fields cannot, and returns the paths in clean form.
 * @param prefix is what the fields' names start with in an error.
 */
export function checkBuildOptions(options: BuildOptionsDto, prefix = '') {
  const path = withSlashes(options.path ?? '');
  const dockerfile = options.dockerfile && withSlashes(options.dockerfile);
  const outside = (given: string) =>
    `must be a relative path inside the context, not ${quote(given)}`;
  if (leavesContext(path)) throw invalidField(`${prefix}path`, outside(path));
  if (dockerfile && (dockerfile.startsWith('/') || leavesContext(posix.join(path, dockerfile)))) {
    throw invalidField(`${prefix}dockerfile`, outside(dockerfile));
  }
  const badName = Object.keys(options.args ?? {}).find((name) => !/^[A-Za-z_][\w.-]*$/.test(name));
  if (badName !== undefined) {
    const fault = `key ${quote(badName)} must be letters, digits and _, and not start with a digit`;
    throw invalidField(`${prefix}args`, fault);
  }
  const ids = (options.secrets ?? []).map(({ id }) => id);
  const duplicate = ids.find((id, at) => ids.indexOf(id) < at);
  if (duplicate)
    throw invalidField(`${prefix}secrets`, `must not have two with the id ${duplicate}`);
  const hosts = (options.registries ?? []).map(({ host }) => host);
  if (new Set(hosts).size < hosts.length)
    throw invalidField(`${prefix}registries`, 'must not have two with one host');
  return { path: cleanPath(path), dockerfile };
}
