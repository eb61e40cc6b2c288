import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { parseAllDocuments, stringify } from 'yaml';
import { Failure } from '#dist/apps/cli/src/failure.js';
import { spoilt } from '../support/odd-values.js';
import { oftenGarbled, readsOrRefuses } from '../support/properties.js';
import { useStackFile } from '../support/stack-file.js';

const SHOP = parseAllDocuments(readFileSync('examples/shop.yaml', 'utf8'))
  .map((it) => it.toJS())
  .map(({ cmd, ...rest }) => ({ ...rest, ...(cmd && { cmd: ['sh'], labels: { a: 'b' } }) }));
const read = useStackFile();

const fileOf = (documents) => documents.map((it) => stringify(it ?? null)).join('---\n');
const ALIASED =
  'kind: Queue\nname: &a a\ntags: &b {a: *a}\n---\n<<: {kind: Topic}\n? name\n: !!str b\n';

test.each([
  ['an odd value', spoilt(SHOP).map(fileOf)],
  ['garbled text', fc.oneof(oftenGarbled(fileOf(SHOP)), oftenGarbled(ALIASED))],
])('a stack with %s is refused, or is read as requests that JSON can hold', (_, given) =>
  readsOrRefuses(given, read, Failure, {
    runs: 100,
    check(entries) {
      const bodies = entries.map(({ fields }) => fields);
      expect(JSON.parse(JSON.stringify(bodies))).toEqual(bodies);
    },
  }),
);
