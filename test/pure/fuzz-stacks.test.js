import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { parseAllDocuments, stringify } from 'yaml';
import { InvalidFile } from '#stack-files';
import { spoilt } from '../support/odd-values.js';
import { oftenGarbled, readsOrRefuses } from '../support/properties.js';
import { readFolder, readUnnamed } from '../support/stack-file.js';

const SHOP = parseAllDocuments(readFileSync('examples/shop.yaml', 'utf8'))
  .map((it) => it.toJS())
  .map(({ cmd, ...rest }) => ({ ...rest, ...(cmd && { cmd: ['sh'], labels: { a: 'b' } }) }));

const fileOf = (documents) => documents.map((it) => stringify(it ?? null)).join('---\n');
const ALIASED =
  'kind: Queue\nname: &a a\ntags: &b {a: *a}\n---\n<<: {kind: Topic}\n? name\n: !!str b\n';

test.each([
  ['an odd value', spoilt(SHOP).map(fileOf)],
  ['garbled text', fc.oneof(oftenGarbled(fileOf(SHOP)), oftenGarbled(ALIASED))],
])('a stack with %s is refused, or is read as requests that JSON can hold', (_, given) =>
  readsOrRefuses(given, readUnnamed, InvalidFile, {
    runs: 100,
    check(entries) {
      const bodies = entries.map(({ fields }) => fields);
      expect(JSON.parse(JSON.stringify(bodies))).toEqual(bodies);
    },
  }),
);

const COMPOSE = {
  name: 'shop',
  services: {
    web: {
      build: { context: '.', args: { A: '1' } },
      command: 'node "server.js" --port ${PORT:-3000}',
      ports: ['8081:3000', { target: 9229 }],
      environment: { DATABASE_URL: 'postgres://a:b@db/c' },
      env_file: ['.env'],
      volumes: ['files:/files', './.env:/etc/app.env:ro'],
      secrets: ['token'],
      depends_on: { db: { condition: 'service_healthy' } },
      deploy: { replicas: 1, resources: { limits: { cpus: 0.5, memory: '256m' } } },
    },
    db: { image: 'postgres:15', healthcheck: { test: ['CMD', 'true'], interval: '1m30s' } },
  },
  volumes: { files: null },
  secrets: { token: { file: '.env' } },
};
const ENV = "export A=\"1\\n${B:-2}\" # one\nB='it\\'s'\nC: $A\n";

test.each([
  ['a Compose file with an odd value', spoilt(COMPOSE).map((it) => [stringify(it ?? null), ENV])],
  ['a garbled Compose file', oftenGarbled(stringify(COMPOSE)).map((it) => [it, ENV])],
  ['a garbled .env', oftenGarbled(ENV).map((it) => [stringify(COMPOSE), it])],
])('%s is refused, or is read', (_, given) => {
  const read = ([compose, env]) =>
    readFolder({ 'compose.yaml': compose, '.env': env }, { managed: compose.length % 2 === 0 });
  return readsOrRefuses(given, read, InvalidFile, {
    runs: 100,
    check: ({ entries }) => expect(entries).toEqual(expect.any(Array)),
  });
});
