import { hash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import type { NestFastifyApplication } from '@nestjs/platform-fastify';

const FOLDER = new URL('../../console/', import.meta.url);

const FILES = {
  '/': ['index.html', 'text/html'],
  '/console/main.js': ['main.js', 'text/javascript'],
  '/console/main.css': ['main.css', 'text/css'],
  '/console/icon.svg': ['icon.svg', 'image/svg+xml'],
} as const;

const POLICY = [
  "default-src 'none'",
  "style-src 'self'",
  "img-src 'self'",
  "connect-src 'self'",
  "base-uri 'none'",
  "form-action 'none'",
  "frame-ancestors 'none'",
  "require-trusted-types-for 'script'",
];

const read = (name: string) => readFileSync(new URL(name, FOLDER));

/** The one script that may run is named by its hash, since tenants' objects share this origin. */
export function serveConsole(app: NestFastifyApplication): void {
  const integrity = `sha256-${hash('sha256', read('main.js'), 'base64')}`;
  const policy = [`script-src '${integrity}'`, ...POLICY].join('; ');

  for (const [path, [name, type]] of Object.entries(FILES)) {
    const body =
      path === '/' ? read(name).toString().replace('{integrity}', integrity) : read(name);
    const etag = `"${hash('sha256', body, 'base64url')}"`;
    const headers = {
      etag,
      'content-type': `${type}; charset=utf-8`,
      'cache-control': 'no-cache',
      'content-security-policy': policy,
      'referrer-policy': 'no-referrer',
    };
    app
      .getHttpAdapter()
      .getInstance()
      .get(path, (request, reply) =>
        request.headers['if-none-match'] === etag
          ? reply.headers(headers).code(304).send()
          : reply.headers(headers).send(body),
      );
  }
}
