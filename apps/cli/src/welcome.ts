import type { DataFolder } from './local/data-folder.js';

interface Welcome {
  url: string;
  data: DataFolder;
  hasEngine: boolean;
  /** The operator's key, which is shown only at the first start. */
  key?: string;
}

export function printWelcome({ url, data, hasEngine, key }: Welcome): void {
  const aboutKey = key
    ? `The operator's API key. It is not shown again:\n\n  export CLOUDYARD_KEY=${key}`
    : 'Set CLOUDYARD_KEY to your API key. If it is lost, start with a new CLOUDYARD_OPERATOR_KEY.';
  const request = hasEngine
    ? `Launch a web server. The answer's "endpoints" says where to reach it:

  curl ${url}/instances -H "X-API-Key: $CLOUDYARD_KEY" -H 'Prefer: wait=30' \\
    -d '{"name": "web", "image": "cloudyard/toolbox", "ports": "0:80"}'`
    : `There is no Docker engine, so only what needs no container works:

  curl ${url}/auth/me -H "X-API-Key: $CLOUDYARD_KEY"`;

  console.log(`
Cloudyard is up. Ctrl-C stops it.

  Console, API ${url}
  Swagger UI   ${url}/swagger
  Data, logs   ${data.path}

${aboutKey}

${request}

The cloudyard command does the same: see "npx cloudyard --help".
`);
}
