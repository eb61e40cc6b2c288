// Has Postgres log the plan of each statement of a server, with every way but an index discouraged.
import { readFileSync } from 'node:fs';

const SETTINGS = {
  session_preload_libraries: 'auto_explain',
  'auto_explain.log_min_duration': 0,
  'auto_explain.log_format': 'json',
  'auto_explain.log_parameter_max_length': 0,
  // The checks of foreign keys, and triggers.
  'auto_explain.log_nested_statements': 'on',
  enable_seqscan: 'off',
  enable_hashjoin: 'off',
  enable_mergejoin: 'off',
  enable_material: 'off',
  jit: 'off',
};
const PGOPTIONS = Object.entries(SETTINGS)
  .map(([name, value]) => `-c ${name}=${value}`)
  .join(' ');
const ENTRY = /plan:\n(\t\{\n.*?\n\t\})\n/gs;

/** Another api. `take()` gives the `text` and `plan` of its statements since the last call. */
export async function explainedApi(cloud) {
  const { url } = await cloud.spawn('api', { PGOPTIONS });
  let takenBytes = 0;
  const take = () => {
    const fresh = readFileSync(cloud.data.log('postgres')).subarray(takenBytes);
    takenBytes += fresh.length;
    return [...fresh.toString().matchAll(ENTRY)].map(([, json]) => {
      const { 'Query Text': text, Plan: plan } = JSON.parse(json);
      return { text: text.replace(/\s+/g, ' '), plan };
    });
  };
  take();
  return { url, take };
}

function* nodesOf(node, parent) {
  yield { ...node, parent };
  for (const child of node.Plans ?? []) yield* nodesOf(child, node);
}

/** Each `table` that one of the statements reads whole, with that statement's `text`. */
export async function scansOf(cloud, statements) {
  const indexes = await cloud.sql(`
    SELECT indexrelid::regclass::text AS name, indrelid::regclass::text AS table,
      pg_get_indexdef(indexrelid, 1, true) AS first, pg_get_expr(indpred, indrelid) AS predicate
    FROM pg_index JOIN pg_class ON oid = indrelid WHERE relnamespace = 'public'::regnamespace`);

  // Among tables this small the planner takes any index, so it is enough that one would serve.
  const isNarrow = (node) => {
    const own = indexes.filter(({ table }) => table === node['Relation Name']);
    const conditions = [node['Index Cond'], node['Recheck Cond'], node.Filter]
      .join(' ')
      .replace(/\((\w+)\)::inet/g, '$1');
    const isCompared = ({ first }) =>
      ['=', '<', '>', '<=', '>=', '&&'].some(
        (sign) =>
          conditions.includes(`(${first} ${sign} `) || conditions.includes(` ${sign} ${first})`),
      );
    const used = own.find(({ name }) => name === node['Index Name']);
    const isCovered = (it) => it.predicate && (it === used || conditions.includes(it.predicate));
    const isFirstPage = used && node.parent?.['Node Type'] === 'Limit' && !node.Filter;
    return own.length === 0 || own.some(isCompared) || own.some(isCovered) || isFirstPage;
  };
  const scans = statements.flatMap(({ text, plan }) =>
    [...nodesOf(plan)]
      .filter((node) => /^(Seq|Index|Index Only|Bitmap Heap) Scan$/.test(node['Node Type']))
      .filter((node) => !isNarrow(node))
      .map((node) => ({ table: node['Relation Name'], text })),
  );
  return [...new Map(scans.map((scan) => [scan.table + scan.text, scan])).values()];
}
