import {
  ApiBody,
  ApiConsumes,
  ApiExtension,
  ApiExtraModels,
  ApiHeader,
  ApiOperation,
  ApiParam,
  ApiResponse,
  ApiSecurity,
  getSchemaPath,
} from '@nestjs/swagger';
import type { ApiResponseOptions } from '@nestjs/swagger';
import type { DtoClass } from './field.js';
import { FailureDto, MetaDto } from './output.js';
import type { Method, RouteSpec } from './route-spec.js';

export const SECURITY_SCHEMES = { header: 'ApiKey', bearer: 'Bearer' };

const BYTES = 'application/octet-stream';

const ACCESS_NOTES: Record<string, string> = {
  open: 'Needs no key.',
  self: 'Needs any key.',
  member: 'Needs the permissions that it describes.',
  operator: 'Needs the key of a platform operator.',
};

const PARAMETER_NOTES: Record<string, string> = {
  id: 'Its id, or its name if it has one.',
};

/** The OpenAPI decorators that a route's declaration implies. */
export function documentRoute(method: Method, path: string, spec: RouteSpec): MethodDecorator[] {
  const { id, access, summary, replacedBy, returns, examples, takesFile, takesStream } = spec;
  const isOpen = access === 'open';
  const parameters = path.match(/(?<=[:*])\w+/g) ?? [];
  const needs = ACCESS_NOTES[access] ?? `Needs the permission \`${access}\`.`;
  const deprecation = replacedBy && `Deprecated. Use \`${inOpenApiForm(replacedBy)}\` instead.`;
  const description = [deprecation, spec.description, needs].filter(Boolean).join('\n\n');
  const failure = (status: number, description: string) =>
    ApiResponse({ status, description, type: FailureDto });
  const header = (name: string, description: string) =>
    ApiHeader({ name, description, required: false });

  return [
    ApiOperation({
      operationId: id,
      summary,
      description,
      deprecated: replacedBy ? true : undefined,
    }),
    ApiExtension('x-access', access),
    spec.isDestructive && ApiExtension('x-destructive', true),
    ApiExtraModels(MetaDto, ...[returns].flat().filter((dto) => typeof dto === 'function')),
    ApiResponse(success(spec)),
    spec.mayBeAsync && ApiResponse(success({ ...spec, status: 202 })),
    ...parameters.map((name) =>
      ApiParam({
        name,
        type: 'string',
        description:
          PARAMETER_NOTES[name] ??
          `The ${name}${path.endsWith(`*${name}`) ? ', which may hold slashes' : ''}.`,
      }),
    ),
    examples && ApiBody({ type: examples.of, examples: named(examples.bodies) }),
    takesFile && ApiConsumes('application/json', 'application/yaml'),
    takesStream && ApiConsumes(BYTES),
    takesStream && ApiBody({ schema: { type: 'string', format: 'binary' } }),

    !isOpen && ApiSecurity(SECURITY_SCHEMES.header),
    !isOpen && ApiSecurity(SECURITY_SCHEMES.bearer),
    !isOpen &&
      !spec.tenantParam &&
      header('X-Tenant-ID', 'The tenant to act in. By default, the one the key was made in.'),
    method === 'POST' &&
      header('Idempotency-Key', 'A repeat with the same key gives the first result, for a day.'),
    spec.waits && header('Prefer', '`wait=N` waits up to N seconds (0 to 120) for the change.'),

    failure(400, 'The request is malformed. The message names the field.'),
    !isOpen && failure(401, 'The key is missing, wrong, expired or revoked.'),
    !isOpen && failure(403, 'The caller may not do this.'),
    parameters.length > 0 && failure(404, 'It does not exist in this tenant.'),
    method !== 'GET' && failure(409, 'It clashes with what exists, or with its state.'),
    failure(429, 'A rate limit, a quota or a resource limit is reached.'),
    ApiResponse({ status: 'default', description: 'Any other error.', type: FailureDto }),
  ].filter((decorator) => typeof decorator === 'function');
}

const inOpenApiForm = (line: string) => line.replace(/[:*](\w+)/g, '{$1}');

const named = (bodies: Record<string, object>) =>
  Object.fromEntries(Object.entries(bodies).map(([summary, value]) => [summary, { value }]));

function success({ status, returns, isBare }: RouteSpec): ApiResponseOptions {
  const answer = { status: status ?? 200, description: status === 202 ? 'Accepted.' : 'Done.' };
  if (!returns) return answer;
  if (returns === 'websocket') return { status: 101, description: 'It is now a WebSocket.' };
  if (returns === 'text/plain' || returns === 'text/event-stream') {
    return { ...answer, content: { [returns]: { schema: { type: 'string' } } } };
  }
  if (returns === BYTES) {
    return { ...answer, content: { [BYTES]: { schema: { type: 'string', format: 'binary' } } } };
  }
  if (isBare) return { ...answer, schema: dataSchema(returns) };
  const properties = { data: dataSchema(returns), meta: { $ref: getSchemaPath(MetaDto) } };
  return { ...answer, schema: { type: 'object', required: ['data', 'meta'], properties } };
}

function dataSchema(returns: DtoClass | [DtoClass] | 'map' | 'string') {
  if (returns === 'string') return { type: 'string' };
  if (returns === 'map') return { type: 'object', additionalProperties: { type: 'string' } };
  if (Array.isArray(returns)) return { type: 'array', items: { $ref: getSchemaPath(returns[0]) } };
  return { $ref: getSchemaPath(returns) };
}
