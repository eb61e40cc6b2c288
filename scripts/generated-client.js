// What libs/client/generated holds, given the document that a server serves.
import openapiTS, { astToString } from 'openapi-typescript';

export const FOLDER = 'libs/client/generated';

const NOTICE = '// Generated from the OpenAPI document by `npm run client`. Do not edit.\n';

const mapped = (object, change) =>
  Object.fromEntries(Object.entries(object).map(([key, value]) => [key, change(value)]));

/** Failures, keys and headers are the same for every route, and the client knows them itself. */
function trimmed(operation) {
  const { operationId, summary, description, deprecated } = operation;
  const { parameters = [], responses, requestBody } = operation;
  return {
    operationId,
    summary,
    description,
    deprecated,
    'x-command': operation['x-command'],
    'x-destructive': operation['x-destructive'],
    'x-waits': parameters.some(({ name }) => name === 'Prefer') || undefined,
    parameters: parameters.filter((it) => it.in !== 'header'),
    requestBody: requestBody && {
      ...requestBody,
      content: mapped(requestBody.content, ({ schema }) => ({ schema })),
    },
    responses: Object.fromEntries(Object.entries(responses).filter(([it]) => it.startsWith('2'))),
  };
}

/** Resolves to each file's text, by name. */
export async function generateClient(document) {
  const { openapi, info, paths, components } = document;
  const json = JSON.stringify(
    {
      openapi,
      info: { title: info.title, version: info.version },
      paths: mapped(paths, (item) => mapped(item, trimmed)),
      components: { schemas: components.schemas },
      'x-command-groups': document['x-command-groups'],
    },
    null,
    1,
  );
  const options = { defaultNonNullable: false, emptyObjectsUnknown: true };
  const types = astToString(await openapiTS(JSON.parse(json), options));
  return { 'openapi.json': `${json}\n`, 'schema.ts': NOTICE + types };
}
