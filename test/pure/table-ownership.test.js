// A resource's folder reads and writes its own tables, and reaches another's through its services.
import { readdirSync, readFileSync } from 'node:fs';

/** `model` keeps the table of all resources, which the platform declares for foreign keys to refer to. */
const SHARED_WITH = { model: ['resources', 'ResourceEntry'] };

const sources = readdirSync('libs', { recursive: true })
  .filter((path) => path.endsWith('.ts') && !path.startsWith('client/'))
  .map((path) => {
    const [layer, resource] = path.split('/');
    const folder = layer === 'resources' ? resource : layer;
    return { path, layer, folder, code: readFileSync(`libs/${path}`, 'utf8') };
  });

const matchesIn = (code, pattern) => [...code.matchAll(pattern)];

/** The names of each folder's tables and entity classes. */
const ownedBy = new Map();
for (const { folder, code } of sources) {
  for (const [, table, entity] of matchesIn(code, /@Entity\('(\w+)'\)[^]*?export class (\w+)/g)) {
    ownedBy.set(folder, [...(ownedBy.get(folder) ?? []), table, entity]);
  }
}
const all = new Set([...ownedBy.values()].flat());

test("no resource names another's table in SQL, or reads another's entity", () => {
  expect(all.size).toBeGreaterThan(100);
  const trespasses = sources
    .filter(({ layer }) => layer === 'resources')
    .flatMap(({ path, folder, code }) => {
      const own = [...(ownedBy.get(folder) ?? []), ...(SHARED_WITH[folder] ?? [])];
      return matchesIn(
        code,
        /(?:\b(?:FROM|JOIN|UPDATE|INTO|USING)\s+|\.(?:unscoped|owned)\(\s*)(\w+)/g,
      )
        .map(([, name]) => name)
        .filter((name) => all.has(name) && !own.includes(name))
        .map((name) => `${path}: ${name}`);
    });
  expect([...new Set(trespasses)]).toEqual([]);
});
