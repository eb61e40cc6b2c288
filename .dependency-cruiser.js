const forbid = (name, from, to) => ({ name, severity: 'error', from, to });

/** What only a worker loads. Everything else in a resource is also part of the api role. */
const WORKER_CODE = '(\\.(reconciler|task)\\.ts$|/worker/)';

export default {
  forbidden: [
    forbid('no-cycles', {}, { circular: true }),
    {
      ...forbid(
        'no-cycles-between-resources',
        { path: '^libs/resources/[^/]+$' },
        { circular: true },
      ),
      scope: 'folder',
    },
    forbid('all-imports-resolve', {}, { couldNotResolve: true }),
    forbid('libs-know-no-app', { path: '^libs/' }, { path: '^(apps|migrations)/' }),
    forbid(
      'platform-is-the-floor',
      { path: '^libs/platform/' },
      { path: '^libs/(?!platform/|engines/|text/)' },
    ),
    forbid(
      'engines-know-no-other-layer',
      { path: '^libs/engines/' },
      { path: '^libs/(?!engines/)' },
    ),
    forbid('text-knows-no-other-layer', { path: '^libs/text/' }, { path: '^libs/(?!text/)' }),
    forbid(
      'stack-files-know-only-engines-and-text',
      { path: '^libs/stack-files/' },
      { path: '^libs/(?!stack-files/|engines/|text/)' },
    ),
    forbid('the-client-stands-alone', { path: '^libs/client/' }, { pathNot: '^libs/client/' }),
    forbid(
      'the-console-knows-only-the-client',
      { path: '^apps/console/' },
      { path: '^(apps|libs)/', pathNot: '^(apps/console|libs/client)/' },
    ),
    forbid(
      'the-middle-layers-know-only-what-is-pure-and-the-platform',
      { path: '^libs/(reconcile|drivers|scaling)/' },
      { path: '^libs/', pathNot: '^libs/(platform|scaling|engines|text|$1)/' },
    ),
    forbid(
      'a-library-is-entered-by-its-index',
      { path: '^(libs/resources/[^/]+|libs/[^/]+|apps)/' },
      { path: '^libs/', pathNot: ['^$1/', '^libs/(resources/)?[^/]+/index\\.ts$'] },
    ),
    forbid(
      'the-api-loads-no-driver',
      { path: '^(libs/resources|apps/server)/', pathNot: WORKER_CODE },
      { path: ['^libs/drivers/', `^libs/resources/.*${WORKER_CODE}`], dynamic: false },
    ),
  ],
  options: {
    doNotFollow: { path: 'node_modules' },
    tsPreCompilationDeps: true,
    tsConfig: { fileName: 'tsconfig.json' },
    enhancedResolveOptions: {
      exportsFields: ['exports'],
      conditionNames: ['source', 'import', 'node', 'default'],
    },
  },
};
