import {
  BYTES_PER_MB,
  Decimal,
  Flag,
  Int,
  Name,
  Nested,
  NestedList,
  OneOf,
  Ref,
  Refuses,
  Text,
  TextList,
  TextMap,
} from '#platform';
import { Placed, PlacementDto } from '#resources/hosts';
import { MAX_GROUPS_PER_MEMBER } from '#resources/security-groups';
import { MAX_VOLUMES_PER_HOLDER, MountPath } from '#resources/volumes';
import { INSTANCE_TYPES } from './instance-types.js';
import { CHECK_TYPES, RESTART_POLICIES } from './instance.entity.js';
import type { Instance, ReadinessCheck } from './instance.entity.js';

export const TYPE_IDS = INSTANCE_TYPES.map(({ id }) => id);
/** Linux refuses an argument or a variable of 128 KiB. */
export const ARGUMENT = { max: 32_000, verbatim: true };

const optional = { optional: true };

/** The grammar of the distribution project, which Docker follows. */
const PATH_PART = '[a-z\\d]+(?:(?:[._]|__|-+)[a-z\\d]+)*';
export const IMAGE = {
  test: new RegExp(
    `^(?:[a-zA-Z\\d][a-zA-Z\\d.-]*(?::\\d+)?/)?${PATH_PART}(?:/${PATH_PART})*` +
      '(?::\\w[\\w.-]{0,127})?(?:@sha256:[a-f\\d]{64})?$',
  ),
  means: 'an image name in lower case, such as nginx:1.27 or registry.example.com/team/app',
};

export class RegistryAuthDto {
  @Text('The account.', 'deploy', { min: 1, max: 256 }) username!: string;
  @Text('Its password or token. Stored encrypted, and never shown.', 'secret', {
    min: 1,
    max: 8192,
    verbatim: true,
  })
  password!: string;
}

export class ReadinessCheckDto implements ReadinessCheck {
  @OneOf(
    'A GET that answers 2xx or 3xx, a connection, or a command that exits with 0.',
    CHECK_TYPES,
    { default: 'http' },
  )
  type!: ReadinessCheck['type'];
  @Int("The container's port.", 80, { min: 1, max: 65_535, default: 80 }) port!: number;
  @TextList('What a `command` check runs in the container. No shell reads it.', [], {
    minItems: 1,
    maxItems: 64,
    each: ARGUMENT,
    optional: true,
  })
  cmd?: string[];
  @Text('The path that an `http` check requests.', '/', {
    max: 1024,
    default: '/',
    pattern: { test: /^\/[!-~]*$/, means: 'a URL path that starts with /' },
  })
  path!: string;
  @Int('The time between checks.', 10, { min: 1, max: 3600, default: 10 })
  interval_seconds!: number;
}

export class MountDto {
  @Ref('A volume that no instance has.', 'data') volume_id!: string;
  @MountPath() mount_path!: string;
}

export class SecretReferenceDto {
  @Text('The name of the variable.', 'API_TOKEN', {
    max: 128,
    pattern: { test: /^[A-Za-z_]\w*$/, means: 'letters, digits and _, and not start with a digit' },
  })
  env!: string;
  @Ref('The secret that is its value.', 'api-token') secret_id!: string;
  @Int('By default the latest at each start. 0 is unset.', 1, {
    min: 1,
    max: 999_999_999,
    zeroIsUnset: true,
    optional: true,
  })
  version?: number;
}

export class SecretFileDto {
  @Text('Every user of the container can read it.', '/run/secrets/token', {
    max: 1024,
    pattern: {
      test: /^(\/(?!\.\.?(\/|$))[^/=]+)+$/,
      means: "a file's absolute path, without = in it",
    },
  })
  path!: string;
  @Ref('The secret that is its text.', 'api-token') secret_id!: string;
}

/** A check has a command if, and only if, it is of that type. */
function checkFault(check: unknown): string | undefined {
  const { type, cmd } = check as ReadinessCheckDto;
  if (type === 'command') return cmd ? undefined : 'needs a cmd, since its type is command';
  return cmd ? 'has a cmd, so its type must be command' : undefined;
}

@Refuses({ names: /securitygroup/, fault: 'is not a field of a launch: use security_group_ids' })
export class LaunchDto {
  @Name('Unique in the tenant, and its DNS name in the VPC.', 'web', {
    pattern: { test: /^[\w-]+$/, means: 'letters, digits, - and _' },
  })
  name!: string;

  @Text('The image to run. It is pulled unless the host has it.', 'cloudyard/toolbox', {
    max: 256,
    pattern: IMAGE,
  })
  image!: string;

  @Nested('For an image in a private registry.', RegistryAuthDto, optional)
  registry_auth?: RegistryAuthDto;

  @OneOf('Sets the CPU and memory limits.', TYPE_IDS, { default: 'basic-2' })
  instance_type!: string;

  @Decimal("Cores, in place of the type's. 0 is unset.", 0.5, {
    min: 0.01,
    max: 1024,
    zeroIsUnset: true,
    optional: true,
  })
  cpu_limit?: number;

  @Int("Bytes, in place of the type's. 0 is unset.", 256 * BYTES_PER_MB, {
    min: 8 * BYTES_PER_MB,
    max: 2 ** 44,
    zeroIsUnset: true,
    optional: true,
  })
  memory_limit?: number;

  @Text('TCP ports to publish, as `host:container` with commas. Host port 0 picks one.', '0:80', {
    max: 2000,
    optional: true,
  })
  ports?: string;

  @Ref('By default the VPC named `default`, which is made if need be.', '', optional)
  vpc_id?: string;

  @Ref('Takes its address from this subnet.', '', optional) subnet_id?: string;

  @Placed() placement?: PlacementDto;

  @TextList('Environment variables.', ['GREETING=hello'], {
    maxItems: 256,
    each: { ...ARGUMENT, pattern: { test: /^[^=\s]+=/, means: 'of the form NAME=value' } },
    optional: true,
  })
  env?: string[];

  @NestedList('Variables whose values are secrets. Needs `secret:read`.', SecretReferenceDto, {
    maxItems: 32,
    default: [],
  })
  secrets!: SecretReferenceDto[];

  @NestedList('Files whose text is a secret. Needs `secret:read`.', SecretFileDto, {
    maxItems: 32,
    optional: true,
  })
  files?: SecretFileDto[];

  @TextList(
    "Replaces the image's entrypoint, and drops its command. An empty list means none.",
    [],
    {
      maxItems: 256,
      each: ARGUMENT,
      optional: true,
    },
  )
  entrypoint?: string[];

  @Text("Replaces the image's working directory.", '', {
    max: 1024,
    pattern: { test: /^\//, means: 'an absolute path' },
    optional: true,
  })
  working_dir?: string;

  @Text("Replaces the image's user.", '', {
    max: 128,
    pattern: {
      test: /^[\w.-]+(:[\w.-]+)?$/,
      means: 'a name or an id, and perhaps a group after a colon',
    },
    optional: true,
  })
  user?: string;

  @TextList("Replaces the image's command. No shell reads it.", ['sleep', '600'], {
    maxItems: 256,
    each: ARGUMENT,
    optional: true,
  })
  cmd?: string[];

  @Flag('Runs an init as process 1. Turn this off for an image that has its own, such as s6.', {
    default: true,
  })
  init!: boolean;

  @OneOf('Whether the instance is restarted when its command exits.', RESTART_POLICIES, {
    default: 'always',
  })
  restart_policy!: Instance['restartPolicy'];

  @Nested('The check that decides whether the instance is `ready`.', ReadinessCheckDto, {
    optional: true,
    fault: checkFault,
  })
  readiness_check?: ReadinessCheckDto;

  @TextMap('Your own notes.', { owner: 'payments' }, { default: {} })
  metadata!: Record<string, string>;

  @TextMap('Tags, which lists can be filtered by.', { env: 'staging' }, { default: {} })
  labels!: Record<string, string>;

  @NestedList('Volumes to mount. They outlive the instance.', MountDto, {
    maxItems: MAX_VOLUMES_PER_HOLDER,
    default: [],
  })
  volumes!: MountDto[];

  @TextList('Groups of its VPC, whose rules are in force before it starts.', [], {
    maxItems: MAX_GROUPS_PER_MEMBER,
    each: { min: 1, max: 255 },
    default: [],
  })
  security_group_ids!: string[];
}

export const LAUNCH_EXAMPLES = {
  'A web server, with no registry': { name: 'web', image: 'cloudyard/toolbox', ports: '0:80' },
  'A job that runs once': {
    name: 'job',
    image: 'cloudyard/toolbox',
    cmd: ['echo', 'done'],
    restart_policy: 'never',
  },
  'With a volume and a security group': {
    name: 'store',
    image: 'cloudyard/toolbox',
    volumes: [{ volume_id: 'data', mount_path: '/data' }],
    security_group_ids: ['web'],
  },
  'A private image, with a readiness check': {
    name: 'app',
    image: 'registry.example.com/team/app:1.4',
    registry_auth: { username: 'deploy', password: 'secret' },
    instance_type: 'standard-1',
    env: ['PORT=3000'],
    readiness_check: { type: 'http', port: 3000, path: '/health' },
  },
};
