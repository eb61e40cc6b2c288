import {
  AllOptional,
  Decimal,
  EXAMPLE_ID,
  EXAMPLE_TIME,
  Field,
  HIDDEN_VALUE,
  Int,
  maySeeVariables,
  Name,
  NestedList,
  OneOf,
  Out,
  OwnedDto,
  presentOwned,
  Ref,
  Text,
} from '#platform';
import type { Presence } from '#platform';
import { observe, Observed, ObservedDto } from '#resources/model';
import { FUNCTION_STATUSES, healthOf } from './function.entity.js';
import type { CloudFunction } from './function.entity.js';
import { MAX_CONCURRENCY, MAX_QUEUE_DEPTH } from './limits.js';
import type { Runtime } from './code/runtimes.js';

const optional = { optional: true };

const ABOUT = {
  runtime: 'A name from `GET /function-runtimes`.',
  handler: 'The file in the zip that is run.',
  timeout: 'The seconds that an invocation may run.',
  memory: "Each container's memory, with what it writes to `/tmp`.",
  cpus: "Each container's CPU limit.",
  concurrency: 'How many invocations may run at once. 0 leaves that to the quota.',
  depth: 'How many more may wait for their turn.',
  idle: 'How long an unused container is kept warm.',
};

const RuntimeName = (presence?: Presence) =>
  Text(ABOUT.runtime, 'nodejs18', { max: 64, ...presence });
const Handler = (presence?: Presence) =>
  Text(ABOUT.handler, 'index.js', { max: 1024, ...presence });
const Zip = () =>
  Field('A zip of up to 10 MiB.', '', {
    schema: { type: 'string', format: 'binary' },
  });

export class VariableDto {
  @Text("The variable's name.", 'GREETING', {
    max: 128,
    pattern: { test: /^[A-Za-z_]\w*$/, means: 'letters, digits and _, and not start with a digit' },
  })
  key!: string;
  @Text('The value, kept exactly as sent.', 'hello', { max: 32_000, verbatim: true, ...optional })
  value?: string;
  @Ref('In place of `value`: `@` and the name of a secret. Needs `secret:read`.', '', optional)
  secret_ref?: string;
}

class SettingsDto {
  @Int(ABOUT.timeout, 30, { min: 1, max: 900, default: 30 }) timeout!: number;
  @Int(ABOUT.memory, 128, { min: 64, max: 10_240, default: 128 }) memory_mb!: number;
  @Decimal(ABOUT.cpus, 0.5, { min: 0.1, max: 8, default: 0.5 }) cpus!: number;
  @NestedList("All of the function's environment variables.", VariableDto, {
    maxItems: 64,
    default: [],
  })
  env_vars!: VariableDto[];
  @Int(ABOUT.concurrency, 0, { min: 0, max: MAX_CONCURRENCY, default: 0 })
  max_concurrent_invocations!: number;
  @Int(ABOUT.depth, 1000, { min: 0, max: MAX_QUEUE_DEPTH, default: 1000 }) max_queue_depth!: number;
  @Int(ABOUT.idle, 60, { min: 1, max: 3600, default: 60 }) idle_seconds!: number;
}

export class CreateFunctionDto extends SettingsDto {
  @Name('Unique in the tenant.', 'thumbnail') name!: string;
  @RuntimeName() runtime!: string;
  @Handler() handler!: string;
  @Ref('The VPC that it runs in. By default the one named `default`.', '', optional)
  vpc_id?: string;
}

export class ReplaceCodeDto {
  @RuntimeName(optional) runtime?: string;
  @Handler(optional) handler?: string;
}

/** For the OpenAPI document. The zip is taken out of a form before its fields are checked. */
export class CreateFunctionForm extends CreateFunctionDto {
  @Zip() code!: string;
}

export class ReplaceCodeForm extends ReplaceCodeDto {
  @Zip() code!: string;
}

const SETTABLE_STATUSES = ['ACTIVE', 'INACTIVE'];

export class UpdateFunctionDto extends AllOptional(SettingsDto) {
  @RuntimeName(optional) runtime?: string;
  @Handler(optional) handler?: string;
  @OneOf('An `INACTIVE` function accepts no invocations.', SETTABLE_STATUSES, optional)
  status?: 'ACTIVE' | 'INACTIVE';
}

export class FunctionVariableDto {
  @Out("The variable's name.", 'GREETING') key!: string;
  @Out('The value, unless it comes from a secret.', 'hello', optional) value?: string;
  @Out('The secret that the value comes from.', '@api-token', optional) secret_ref?: string;
}

export class FunctionDto extends OwnedDto {
  @Out('Unique in the tenant.', 'thumbnail') name!: string;
  @Out(ABOUT.runtime, 'nodejs18') runtime!: string;
  @Out(ABOUT.handler, 'index.js') handler!: string;
  @Out('Where its zip is in the blob store.', 'functions/3f/…') code_path!: string;
  @Out("The zip's size.", 2048) code_bytes!: number;
  @Out("The zip's SHA-256, in hex.", '9f86d0…') code_sha256!: string;
  @Out(ABOUT.timeout, 30) timeout!: number;
  @Out(ABOUT.memory, 128) memory_mb!: number;
  @Out(ABOUT.cpus, 0.5) cpus!: number;
  @Out('Its environment variables.', [FunctionVariableDto]) env_vars!: FunctionVariableDto[];
  @Out(ABOUT.concurrency, 0) max_concurrent_invocations!: number;
  @Out(ABOUT.depth, 1000) max_queue_depth!: number;
  @Out(ABOUT.idle, 60) idle_seconds!: number;
  @Out('The VPC that it runs in.', EXAMPLE_ID) vpc_id!: string;
  @Out('Whether it accepts invocations.', 'ACTIVE', { enum: FUNCTION_STATUSES }) status!: string;
  @Out('Why a container last failed to start. It is cleared once one has started.', '')
  status_reason!: string;
  @Out('Counts the changes that users have made.', 1) version!: number;
  @Out('When a user last changed it.', EXAMPLE_TIME) updated_at!: Date;
  @Observed() observed!: ObservedDto;
}

export class RuntimeDto {
  @Out('The language and its version.', 'nodejs18') name!: string;
  @Out('What its containers are made from.', 'cloudyard/nodejs') image!: string;
}

export const presentRuntime = ({ name, image }: Runtime): RuntimeDto => ({ name, image });

const withoutValue = (variable: FunctionVariableDto): FunctionVariableDto =>
  variable.value === undefined ? variable : { ...variable, value: HIDDEN_VALUE };

export const presentFunction = (fn: CloudFunction): FunctionDto =>
  presentOwned(fn, {
    name: fn.name,
    runtime: fn.runtime,
    handler: fn.handler,
    code_path: fn.code.key,
    code_bytes: fn.code.sizeBytes,
    code_sha256: fn.code.sha256,
    timeout: fn.timeoutSeconds,
    memory_mb: fn.memoryMb,
    cpus: fn.cpus,
    env_vars: maySeeVariables('function') ? fn.variables : fn.variables.map(withoutValue),
    max_concurrent_invocations: fn.maxConcurrency,
    max_queue_depth: fn.maxQueueDepth,
    idle_seconds: fn.idleSeconds,
    vpc_id: fn.vpcId,
    status: fn.deletedAt ? 'DELETING' : fn.status,
    status_reason: fn.statusReason ?? '',
    observed: observe(fn, healthOf(fn)),
    version: fn.version,
    updated_at: fn.updatedAt,
  });
