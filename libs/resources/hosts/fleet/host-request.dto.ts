import { isIPv4 } from 'node:net';
import {
  AllOptional,
  Decimal,
  Field,
  Flag,
  Name,
  Nested,
  Text,
  textFault,
  TextMap,
  trimmed,
} from '#platform';
import type { Presence } from '#platform';
import { Zone } from '../scheduler/placement.dto.js';

const optional = { optional: true };
const KEY_FILE = { min: 1, max: 32_768, verbatim: true };
const OVERCOMMIT = { min: 0.001, max: 1000, ...optional };

/** The message never quotes the value, which may contain a password. */
function urlFault(text: string): string | undefined {
  if (/^unix:\/\/\/./.test(text)) return undefined;
  const url = URL.canParse(text) ? new URL(text) : undefined;
  if (url?.password) return 'must not hold a password. SSH logs in with ssh.private_key';
  const isTcp = url?.protocol === 'tcp:' && !url.username && url.pathname.length <= 1;
  const isSsh = url?.protocol === 'ssh:' && url.username !== '';
  if ((isTcp || isSsh) && url.hostname && !/%(?![\da-f]{2})/i.test(text)) return undefined;
  return 'must be like unix:///run/docker.sock, tcp://10.0.0.6:2376 or ssh://user@10.0.0.6';
}

/** Addresses that cannot be one machine's on a network: 0/8, loopback, multicast and above. */
export const NOT_UNICAST = /^(0|127|2(2[4-9]|[3-5]\d))\./;

export const Address = (
  about: string,
  example: string,
  forbidden: RegExp,
  presence: Presence = {},
) =>
  Field(about, example, {
    ...presence,
    schema: { type: 'string', format: 'ipv4' },
    tidy: trimmed,
    fault: (value) =>
      typeof value === 'string' && isIPv4(value) && !forbidden.test(value)
        ? undefined
        : `must be an IPv4 address such as ${example}`,
  });

export class TlsDto {
  @Text("The authority of the engine's certificate, in PEM.", '-----BEGIN CERT…', KEY_FILE)
  ca!: string;
  @Text("The client's certificate.", '-----BEGIN CERT…', KEY_FILE) cert!: string;
  @Text('Its private key.', '-----BEGIN PRIVATE…', KEY_FILE) key!: string;
}

export class SshDto {
  @Text('The key to log in with, without a passphrase.', '-----BEGIN OPENSSH…', KEY_FILE)
  private_key!: string;
  @Text("The host's public key, as `ssh-keyscan` prints it.", 'ssh-ed25519 AAAA…', KEY_FILE)
  host_key!: string;
}

export class ConnectionDto {
  @Field(
    'Where workers reach its engine: `unix://`, `tcp://` or `ssh://`.',
    'tcp://10.0.0.6:2376',
    {
      schema: { type: 'string', maxLength: 512 },
      tidy: (given) => {
        const url = trimmed(given);
        return typeof url === 'string' ? url.replace(/^\w+:/, (it) => it.toLowerCase()) : url;
      },
      fault: (value) => textFault(value, { max: 512 }) ?? urlFault(String(value)),
    },
  )
  url!: string;
  @Nested('Credentials for `tcp://`. Only workers can decrypt them.', TlsDto, optional)
  tls?: TlsDto;
  @Nested('Credentials for `ssh://`. Only workers can decrypt them.', SshDto, optional)
  ssh?: SshDto;
}

export class AddHostDto extends ConnectionDto {
  @Name('Unique among the hosts.', 'node-2', {
    pattern: { test: /^[\w.-]+$/, means: 'letters, digits, ., - and _' },
  })
  name!: string;
  @Address('The address at which the other hosts reach this one.', '10.0.0.6', NOT_UNICAST)
  address!: string;
  @Address(
    'The address that newly published ports bind to.',
    '0.0.0.0',
    /^2(2[4-9]|[3-5]\d)\./,
    optional,
  )
  publish_address?: string;
  @Text('The host name or address that endpoints show to clients.', 'cloud.example.com', {
    max: 253,
    pattern: { test: /^[\w.-]+$/, means: 'a host name or an IPv4 address' },
    ...optional,
  })
  public_host?: string;
  @Zone('Hosts that may fail together share a zone.') zone?: string;
  @TextMap(
    "Labels by which tenants choose hosts. They replace the host's present labels.",
    { disk: 'ssd' },
    optional,
  )
  labels?: Record<string, string>;
  @Decimal('Reserved vCPUs may add up to this many times its cores.', 8, OVERCOMMIT)
  cpu_overcommit?: number;
  @Decimal('Reserved memory may add up to this many times its memory.', 1, OVERCOMMIT)
  memory_overcommit?: number;

  @Flag(
    'Encrypts its traffic to the other hosts that have this on. A new host has it on if any other has.',
    optional,
  )
  encryption?: boolean;
}

export class UpdateHostDto extends AllOptional(AddHostDto) {}
