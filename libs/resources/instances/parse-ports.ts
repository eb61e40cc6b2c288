import { ApiError, invalidField, quote } from '#platform';
import type { PortMapping } from '#resources/hosts';

const MAX_PORTS = 10;
const HIGHEST_PORT = 65_535;

/** Reads `8080:80, 0:443`. */
export function parsePorts(text?: string | null): PortMapping[] {
  const entries = text?.split(',').filter((entry) => entry.trim()) ?? [];
  if (entries.length > MAX_PORTS) {
    const message = `ports has ${entries.length} entries, and the limit is ${MAX_PORTS}.`;
    throw new ApiError('TOO_MANY_PORTS', message, { limit: MAX_PORTS });
  }
  const mappings = entries.map(parseMapping);
  const named = mappings.map(({ hostPort }) => hostPort).filter(Boolean);
  const twice = named.find((port, at) => named.indexOf(port) !== at);
  if (twice) throw invalidField('ports', `names host port ${twice} twice`);
  return mappings;
}

function parseMapping(entry: string): PortMapping {
  const [, host, container] = /^(\d+) *: *(\d+)(?:\/tcp)?$/i.exec(entry.trim()) ?? [];
  const hostPort = Number(host);
  const containerPort = Number(container);
  if (hostPort <= HIGHEST_PORT && containerPort >= 1 && containerPort <= HIGHEST_PORT) {
    return { hostPort, containerPort };
  }
  throw invalidField(
    'ports',
    `must be TCP ports as host:container, up to ${HIGHEST_PORT}, such as 8080:80 or 0:80 ` +
      `for any host port, not ${quote(entry.trim())}`,
  );
}
