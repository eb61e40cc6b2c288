import type { Node } from './node.js';

export interface Port {
  node: Node;
  target: number;
  /** 0 picks one. */
  published: number;
  /** The file keeps it from other machines, so it is published only for a domain that the file names. */
  isPrivate: boolean;
}

const LOOPBACK = /^(127\.|localhost$|\[?::1\]?$)/;
const SHORT_FORM = /^(?:(?:(.+):)?([\d-]*):)?([\d-]+)(?:\/(\w+))?$/;

function partsOf(node: Node): (string | undefined)[] {
  if (node.isMap) {
    const parts = ['host_ip', 'published', 'target', 'protocol'].map((key) => node.at(key));
    const isLabel = 'it only describes the port';
    node.reportUnread({
      name: isLabel,
      app_protocol: isLabel,
      mode: 'a load balancer publishes it',
    });
    return parts.map((it) => it.optionalText());
  }
  const match = SHORT_FORM.exec(node.text().trim().slice(0, 100));
  return match?.slice(1) ?? node.refuse('must be a port such as "8080:80"');
}

export function portsOf(list: Node): Port[] {
  return list.items().flatMap((node) => {
    const [address, published, target = '', protocol = 'tcp'] = partsOf(node);
    if (protocol.toLowerCase() !== 'tcp') node.unsupported('is not supported: only TCP ports are');
    else if (`${published}${target}`.includes('-')) node.unsupported('is a range. Name one port');
    else {
      const port = {
        node,
        target: Number(target),
        published: Number(published ?? 0),
        isPrivate: LOOPBACK.test(address ?? ''),
      };
      if (!(port.target >= 1 && port.target <= 65_535 && port.published <= 65_535)) {
        node.refuse('must have port numbers from 1 to 65535');
      }
      if (address && !port.isPrivate && address !== '0.0.0.0')
        node.ignore("is published on the host's usual address, and not on the one named");
      return [port];
    }
    return [];
  });
}
