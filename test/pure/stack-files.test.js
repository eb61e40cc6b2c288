// What a stack file, a Compose file and a .env file become.
import { nextStep } from '#dist/libs/resources/stacks/runs/worker/progress.js';
import { githubPullRequestOf } from '#dist/libs/resources/pipelines/webhooks/pull-requests.js';
import { readFolder, readUnnamed } from '../support/stack-file.js';

const APP = `kind: Database
name: db
engine: postgres
environments:
  preview: { clone_of: orders }
---
kind: Queue
name: jobs
---
kind: Secret
name: token
value: \${TOKEN:-none}
---
kind: ScalingGroup
name: web
build: { context: ., secrets: [{ id: npmrc, secret_id: npm-token }] }
domains: [shop.example.com, shop.example.com/api, www.example.com]
desired_count: 3
env: ['WHERE=\${ENVIRONMENT:-production}', 'SHELL_TEXT=$HOME $\${HOME}']
secrets: [{ env: TOKEN, secret_id: token }, { env: OUTSIDE, secret_id: stripe }]
uses: [{ database: db }, { bucket: shared-assets }, { queue: jobs }]
environments:
  staging: { desired_count: 1, domains: ['\${DOMAIN}'] }
---
kind: CronJob
name: nightly
schedule: 0 3 * * *
run: { group: web, cmd: [node, nightly.js] }
`;
const app = (options) => readFolder({ 'cloudyard.yaml': APP }, options);

describe('a stack file', () => {
  test('keeps its names without an environment', async () => {
    const { names, of } = await app();
    expect(names).toEqual([
      ...['Database db', 'Queue jobs', 'Secret token', 'Build web', 'LoadBalancer web-lb'],
      ...['Domain shop.example.com', 'Domain shop.example.com/api', 'Domain www.example.com'],
      ...['ScalingGroup web', 'CronJob nightly'],
    ]);
    expect(of('ScalingGroup', 'web').env).toEqual(['WHERE=production', 'SHELL_TEXT=$HOME ${HOME}']);
  });

  test('has names and a VPC of its own in an environment, and keeps outside names', async () => {
    const { names, of } = await app({ environment: 'staging' });
    expect(names).toEqual(
      expect.arrayContaining(['Vpc shop-staging', 'Domain shop-staging.localhost']),
    );
    expect(of('Database', 'shop-staging-db')).toMatchObject({
      vpc_id: 'shop-staging',
      dns_name: 'db',
    });
    expect(of('Build', 'shop-staging-web')).toMatchObject({ vpc_id: 'shop-staging' });
    expect(of('CronJob', 'shop-staging-nightly').run.group).toBe('shop-staging-web');
    expect(of('ScalingGroup', 'shop-staging-web')).toMatchObject({
      desired_count: 1,
      dns_name: 'web',
      load_balancer_id: 'shop-staging-web-lb',
      secrets: [{ secret_id: 'shop-staging-token' }, { secret_id: 'stripe' }],
      uses: [
        { database: 'shop-staging-db' },
        { bucket: 'shared-assets' },
        { queue: 'shop-staging-jobs' },
      ],
    });
  });

  test("is a preview under the preview's own name, with a clone and without its cron job", async () => {
    const { names, of } = await app({
      environment: 'pr-1',
      preview: { isTrusted: true, sleepAfterSeconds: 60 },
    });
    expect(names.filter((it) => /Domain|Cron|Autoscaler/.test(it))).toEqual([
      'Domain shop-pr-1.localhost',
      'Domain shop-pr-1.localhost/api',
      'HorizontalPodAutoscaler shop-pr-1-web',
    ]);
    expect(of('Database', 'shop-pr-1-db').clone_of).toBe('orders');
  });

  test("gives a fork's preview no secret, no data and nothing outside it", async () => {
    const preview = { isTrusted: false, sleepAfterSeconds: 60 };
    const { entries, of } = await app({
      environment: 'pr-1',
      preview,
      variables: { TOKEN: 'hunter2' },
    });
    expect(JSON.stringify(entries)).not.toMatch(/hunter2|token|stripe|shared-assets|orders/);
    expect(of('ScalingGroup', 'shop-pr-1-web').uses).toEqual([
      { database: 'shop-pr-1-db' },
      { queue: 'shop-pr-1-jobs' },
    ]);
  });

  test.each(['create', 'update', 'none'])(
    'is carried out to its end if each step is to %s',
    async (planned) => {
      const { entries } = await app({ environment: 'staging' });
      const steps = entries.map(({ kind, name }) => ({
        kind,
        name,
        status: 'PENDING',
        action: kind === 'Build' ? 'create' : planned,
      }));
      const order = [];
      for (let at; (at = nextStep({ steps, waits: true }, entries)) !== undefined;) {
        steps[at].status = 'DONE';
        order.push(steps[at].kind);
      }
      expect(order).toHaveLength(entries.length);
      if (planned !== 'create') expect(order.slice(0, 2)).toEqual(['Vpc', 'Build']);
    },
  );

  test('of no named stack keeps its ${…} as written', async () => {
    const [{ fields }] = await readUnnamed('kind: Secret\nname: a\nvalue: ${b} $${c}');
    expect(fields.value).toBe('${b} $${c}');
  });

  test.each([
    ['value: ${MISSING}', 'cloudyard.yaml:3: value needs the variable MISSING, which is not set.'],
    ['value: ${PATH}', 'needs the variable PATH'],
    ['value: ${constructor}', 'needs the variable constructor'],
    ['value: ${A:?ask the team}', 'which is not set: ask the team.'],
    ['value: ${a b}', 'Write $${ for a plain ${'],
    ['value: ${A', 'is never closed'],
    [`value: ${'${A:-'.repeat(20)}${'}'.repeat(20)}`, 'nests variables over 8 deep'],
  ])('with %s is refused', (line, words) =>
    expect(readFolder({ 'cloudyard.yaml': `kind: Secret\nname: a\n${line}` })).rejects.toThrow(
      words,
    ),
  );
});

const serviceOf = (lines) => `services:\n  web:\n    image: app\n${lines.replace(/^/gm, '    ')}\n`;
const web = async (lines, files, options) =>
  (await readFolder({ 'compose.yaml': serviceOf(lines), ...files }, options)).of(
    'ScalingGroup',
    'shop-web',
  );

describe('a .env file', () => {
  const envOf = async (text, options) =>
    (await web('env_file: .env', { '.env': text }, options)).env;
  const CLEAN = `# Ours\nexport A=plain # remark\n\nB = "two\\nlines $A \\$A"\nC='$A \\'s\nlong'\nD=a#b\nE=\nF: café\n`;
  const READ = ['A=plain', 'B=two\nlines plain $A', "C=$A 's\nlong", 'D=a#b', 'E=', 'F=café'];

  test.each([
    ['a clean file', (text) => text],
    ['CRLF and a byte-order mark', (text) => `\ufeff${text.replaceAll('\n', '\r\n')}`],
    ['UTF-16', (text) => Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}`, 'utf16le')],
    ['stray spaces', (text) => ` \t${text.replace('\nD=a#b', '\n  D=a#b  ')}`],
  ])('reads the same with %s', async (_, save) => expect(await envOf(save(CLEAN))).toEqual(READ));

  test.each([
    ['A=1\nhunter2 hunter2', '.env:2: This line is not of the form NAME=value.'],
    ['A="hunter2', '.env:1: A has a quote that never closes.'],
    ['A=“hunter2”', 'A is in curly quotes'],
    ['A=pa$hunter2', 'Put the value in single quotes'],
  ])('with %j is refused, and its value is not shown', async (text, words) => {
    const { message } = await envOf(text).catch((it) => it);
    expect([message, message]).toEqual([
      expect.stringContaining(words),
      expect.not.stringContaining('hunter2'),
    ]);
  });

  test("yields to the environment's file, and both to a variable that is given", async () => {
    const files = { '.env': 'A=1\nB=1\nC=1', '.env.qa': 'B=2\nC=2' };
    const options = { environment: 'qa', variables: { C: '3' } };
    const { of } = await readFolder(
      { 'compose.yaml': serviceOf('command: echo $A ${B} $C $$D'), ...files },
      options,
    );
    expect(of('ScalingGroup', 'shop-qa-web').cmd).toEqual(['echo', '1', '2', '3', '$D']);
  });
});

describe('a Compose file', () => {
  test('keeps a ${ that a value holds', async () =>
    expect((await web("environment: ['A=$${B}']")).env).toEqual(['A=${B}']));

  test('has its command split as a shell would', async () =>
    expect((await web(`command: sh -c 'a "b"' "c \\"d\\"" e\\ f ''`)).cmd).toEqual([
      'sh',
      '-c',
      'a "b"',
      'c "d"',
      'e f',
      '',
    ]));

  test('has each key that cannot be honoured named with its line', async () => {
    const files = {
      'compose.yaml': serviceOf(
        'privileged: true\nvolumes: [/var/run/docker.sock:/d]\nenviroment: {}\ntty: true',
      ),
    };
    await expect(readFolder(files)).rejects.toThrow(
      [
        'compose.yaml:4: services.web.privileged is not supported.',
        "compose.yaml:5: services.web.volumes[0] is not supported: no container gets a host's files.",
        'compose.yaml:6: services.web.enviroment is not supported. Did you mean "environment"?',
        'Nothing was applied. To deploy without what is not supported, add --ignore-unsupported.',
      ].join('\n'),
    );
    const { warnings } = await readFolder(files, { ignoresUnsupported: true });
    expect(warnings.map((it) => it.split(': ')[0])).toEqual(
      [4, 5, 6, 7].map((it) => `compose.yaml:${it}`),
    );
  });

  test("has the server's refusal of a value named with its line", () =>
    expect(web('tty: true\nworking_dir: here')).rejects.toThrow(
      'compose.yaml:5: working_dir must be an absolute path',
    ));

  test("gives an environment its own env_file's values, or says that it has none", async () => {
    const files = { 'compose.yaml': serviceOf('env_file: app.env'), 'app.env': 'A=live\nB=1' };
    const { warnings } = await readFolder(files, { environment: 'qa' });
    expect(warnings).toEqual([expect.stringContaining('There is no app.env.qa')]);
    const { of } = await readFolder({ ...files, 'app.env.qa': 'A=test-$B' }, { environment: 'qa' });
    expect(of('ScalingGroup', 'shop-qa-web').env).toEqual(['A=test-1', 'B=1']);
  });

  test('publishes no port that is for the loopback', async () => {
    const admin = "  admin: { image: admin, ports: ['127.0.0.1:8081:80'] }\n";
    const compose = serviceOf("ports: ['3000:80']").replace('  web:', `${admin}$&`);
    const { names, of } = await readFolder({ 'compose.yaml': compose });
    expect(names.filter((it) => it.startsWith('LoadBalancer'))).toEqual([
      'LoadBalancer shop-web-lb',
    ]);
    expect(of('Domain', 'shop.localhost').load_balancer_id).toBe('shop-web-lb');
  });

  test('keeps the volume and the database that its stack has', async () => {
    const resources = [
      { kind: 'Volume', name: 'shop-db-folder' },
      { kind: 'ScalingGroup', name: 'shop-db' },
    ];
    const options = { existing: { name: 'shop', resources }, managed: true };
    const compose = (more) => `${serviceOf('volumes: [./db:/db]')}  db: { image: postgres${more} }`;
    const { names } = await readFolder(
      { 'compose.yaml': compose(''), 'db/dev.sqlite': '' },
      options,
    );
    expect(names).toEqual(
      expect.arrayContaining(['Volume shop-db-folder', 'ScalingGroup shop-db']),
    );
    const switched = { 'compose.yaml': compose(', x-cloudyard: { managed: true }') };
    await expect(readFolder(switched, options)).rejects.toThrow('its data is not moved');
  });

  const SHOP = `services:
  migrate: { build: ., command: npm run migrate, depends_on: [db] }
  web:
    build: .
    ports: ['8081:3000']
    environment: { DB_HOST: db, DB_USER: shop, DB_PASSWORD: shop, DB_NAME: shop, TITLE: shop }
    depends_on: { migrate: { condition: service_completed_successfully } }
  worker:
    build: .
    environment: ['QUEUE=redis://cache:6379/0']
    depends_on: { migrate: { condition: service_completed_successfully } }
  db:
    image: postgres:15
    environment: { POSTGRES_USER: shop, POSTGRES_PASSWORD: shop, POSTGRES_DB: shop }
    volumes: [data:/var/lib/postgresql/data]
  cache: { image: redis }
volumes: { data: }
`;

  test('with managed databases binds the variables that held their logins', async () => {
    const { names, of } = await readFolder({ 'compose.yaml': SHOP }, { managed: true });
    expect(names.filter((it) => /Build|Volume|Database|Cache/.test(it))).toEqual([
      'Database shop-db',
      'Cache shop-cache',
      'Build shop-web',
    ]);
    expect(of('ScalingGroup', 'shop-web')).toMatchObject({
      env: ['DB_HOST=db', 'TITLE=shop'],
      release_command: ['npm', 'run', 'migrate'],
      uses: [
        {
          database: 'shop-db',
          variables: { DB_USER: 'user', DB_PASSWORD: 'password', DB_NAME: 'name' },
        },
      ],
    });
    expect(of('ScalingGroup', 'shop-worker').uses).toEqual([
      { cache: 'shop-cache', variables: { QUEUE: 'url' } },
    ]);
  });

  test('starts each service after those that it depends on', async () => {
    const { names } = await readFolder({ 'compose.yaml': SHOP });
    expect(names.filter((it) => it.startsWith('ScalingGroup')).slice(0, 3)).toEqual(
      ['db', 'web', 'worker'].map((it) => `ScalingGroup shop-${it}`),
    );
  });
});

test.each([
  ['on a branch of the repository', { label: 'feature', ref: 'feature', repo: { id: 1 } }, false],
  ['in a fork', { label: 'feature', ref: 'feature', repo: { id: 2 } }, true],
  ['in a fork that is deleted', { label: 'feature', ref: 'feature', repo: null }, true],
  [
    "on no branch, as Gitea's AGit flow has it",
    { label: '', ref: 'refs/pull/1/head', repo: { id: 1 } },
    true,
  ],
])('a pull request whose head is %s', (_, head, isFork) => {
  const request = {
    number: 1,
    state: 'open',
    base: { ref: 'main', repo: { id: 1 } },
    head: { ...head, sha: 'a'.repeat(40) },
  };
  expect(githubPullRequestOf({ pull_request: request })).toMatchObject({ isFork });
});
