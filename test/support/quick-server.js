// The suite boots a hundred servers, and half of a boot goes to finding and compiling 3000 modules.
// So it boots the built server from one file, with V8's compiled code kept beside it.
import { copyFileSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { build } from 'esbuild';

/** As deep as the modules that read files from beside the source. */
const FOLDER = 'dist/apps/server/quick';
const QUICK_SERVER = `${FOLDER}/main.cjs`;

const NATIVE_OR_WITH_FILES = ['@node-rs/argon2', 'ssh2', 'swagger-ui-dist', '@aws-sdk/*'];
/** Large, and loaded only for a cluster or a shared MongoDB. */
const SELDOM_USED = ['mongodb', '@kubernetes/client-node', '@peculiar/x509'];
const OPTIONAL_PEERS = [
  ...['microservices', 'platform-express', 'websockets', 'axios', 'sequelize', 'mongoose'].map(
    (name) => `@nestjs/${name}`,
  ),
  ...['class-transformer', '@fastify/multipart', '@fastify/view', '@mikro-orm/core'],
];

/** These modules make their own `require`, which would load TypeORM and class-validator again. */
const ONE_COPY = {
  name: 'one-copy',
  setup: ({ onLoad }) =>
    onLoad({ filter: /(typeorm-compat|type-helpers\.utils)\.js$/ }, ({ path }) => ({
      contents: readFileSync(path, 'utf8').replace(/^const require = .*/m, ''),
    })),
};

/** Such a file is read without decoding. */
const inAscii = (code) =>
  code.replace(/[\x80-\uffff]/g, (it) => `\\u${it.charCodeAt(0).toString(16).padStart(4, '0')}`);

/** Resolves to the file to run. */
export async function bundleServer() {
  const bundledMs = statSync(QUICK_SERVER, { throwIfNoEntry: false })?.mtimeMs ?? 0;
  if (bundledMs > statSync('dist/built').mtimeMs) return QUICK_SERVER;
  rmSync(FOLDER, { recursive: true, force: true });
  await build({
    entryPoints: ['dist/apps/server/src/main.js'],
    outfile: `${FOLDER}/server.cjs`,
    bundle: true,
    platform: 'node',
    format: 'cjs',
    keepNames: true,
    logLevel: 'error',
    external: [...NATIVE_OR_WITH_FILES, ...SELDOM_USED, ...OPTIONAL_PEERS],
    plugins: [ONE_COPY],
    supported: { 'dynamic-import': false },
    define: { 'import.meta.url': 'bundleUrl' },
    banner: { js: `const bundleUrl = require('node:url').pathToFileURL(__filename).href;` },
  });
  writeFileSync(`${FOLDER}/server.cjs`, inAscii(readFileSync(`${FOLDER}/server.cjs`, 'utf8')));
  copyFileSync('test/support/quick-loader.cjs', QUICK_SERVER);
  return QUICK_SERVER;
}
