import type { Type } from '@nestjs/common';
import { DiscoveryService } from '@nestjs/core';
import type { NestFastifyApplication } from '@nestjs/platform-fastify';
import { DocumentBuilder, SwaggerModule } from '@nestjs/swagger';
import type { OpenAPIObject } from '@nestjs/swagger';
import { catalogRoutes, SECURITY_SCHEMES } from '#platform';
import type { RouteCatalog } from '#platform';

const API_VERSION = '1';

const DESCRIPTION = `A self-hosted cloud on your own Docker hosts.

Press **Authorize** and paste an API key. Then try **POST /instances**: its first example launches
a web server, and needs no image registry.

Wherever a path takes an id, a name works too. Success is \`{data, meta}\`, and failure is
\`{error, meta}\`.`;

/** Swagger calls every wildcard `path`, and the routes call theirs `key`. */
function withKeysNamed(document: OpenAPIObject): OpenAPIObject {
  const paths = Object.entries(document.paths).map(
    ([path, item]) => [path.replace(/\{path\}$/, '{key}'), item] as const,
  );
  return { ...document, paths: Object.fromEntries(paths) };
}

/** Adds what the `cloudyard` command is made from: `x-command` and `x-command-groups`. */
function withCommands(document: OpenAPIObject, { commands, groups }: RouteCatalog) {
  const operations = Object.values(document.paths).flatMap(
    (item) => Object.values(item) as { operationId: string; 'x-command'?: string }[],
  );
  for (const operation of operations) operation['x-command'] = commands.get(operation.operationId);
  return { ...document, 'x-command-groups': groups };
}

export function serveOpenApi(app: NestFastifyApplication): void {
  const header = { type: 'apiKey', in: 'header', name: 'X-API-Key' } as const;
  const bearer = { type: 'http', scheme: 'bearer', description: 'The same key.' } as const;
  const outline = new DocumentBuilder()
    .setTitle('Cloudyard')
    .setVersion(API_VERSION)
    .setDescription(DESCRIPTION)
    .addSecurity(SECURITY_SCHEMES.header, header)
    .addSecurity(SECURITY_SCHEMES.bearer, bearer)
    .build();
  // Now, so that a clash refuses the boot. The document is made when it is first asked for.
  const controllers = app.get(DiscoveryService).getControllers();
  const catalog = catalogRoutes(controllers.map(({ metatype }) => metatype as Type));

  SwaggerModule.setup(
    'swagger',
    app,
    () => withCommands(withKeysNamed(SwaggerModule.createDocument(app, outline)), catalog),
    {
      jsonDocumentUrl: 'openapi.json',
      raw: ['json'],
      customSiteTitle: 'Cloudyard API',
      // The validator is a service on the internet, which would be sent this server's address.
      swaggerOptions: { validatorUrl: null, displayRequestDuration: true },
    },
  );
}
