import { readdirSync, readFileSync, writeFileSync } from 'node:fs';

const INDEX = 'migrations/index.ts';

export const isMigrationName = (name) => /^[a-z]+(-[a-z]+)*$/.test(name);

/** Writes the next migration, and lists it. Returns its path. */
export function writeMigration(name, statements) {
  const numbers = readdirSync('migrations').map((file) => parseInt(file) || 0);
  const number = Math.max(...numbers) + 1;
  const file = `${number}-${name}`;
  const type = name.replace(/(?:^|-)(\w)/g, (_, first) => first.toUpperCase()) + number;
  const sql = statements.map((it) => `${it};`.replace(/[`\\]|\$\{/g, '\\$&')).join('\n');
  writeFileSync(
    `migrations/${file}.ts`,
    `import { SqlMigration } from './sql-migration.js';

export class ${type} extends SqlMigration {
  readonly sql = \`
${sql}
\`;
}
`,
  );
  const listed = readFileSync(INDEX, 'utf8')
    .replace('\n\n', `\nimport { ${type} } from './${file}.js';\n\n`)
    .replace('\n];', `\n  ${type},\n];`);
  writeFileSync(INDEX, listed);
  return `migrations/${file}.ts`;
}
