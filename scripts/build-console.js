import { copyFileSync } from 'node:fs';
import { build } from 'esbuild';

const OUT = 'dist/apps/console';

await build({
  entryPoints: ['apps/console/src/main.tsx'],
  outdir: OUT,
  bundle: true,
  minify: true,
  format: 'esm',
  target: 'es2022',
  conditions: ['source'],
  logLevel: 'warning',
});
for (const file of ['index.html', 'icon.svg']) {
  copyFileSync(`apps/console/${file}`, `${OUT}/${file}`);
}
