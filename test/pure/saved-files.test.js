// Files as people, Windows and spreadsheets save them, and files that are built to do harm.
import { ApiError, parseJsonBody } from '#platform';
import { readExposition, readManifest, readSeries } from '#scaling';
import { readUnnamed as readStack } from '../support/stack-file.js';

const START_MS = Date.parse('2026-01-15T09:30:00Z');
const HPA = `apiVersion: autoscaling/v2
kind: HorizontalPodAutoscaler
spec:
  scaleTargetRef: {kind: Deployment, name: web}
  maxReplicas: 4
`;
const QUEUE = 'kind: Queue\nname: jobs\ntags:\n  team: café\n';
const lines = (count, lineOf) => Array.from({ length: count }, (_, at) => lineOf(at)).join('\n');

test.each([
  ['a title', 'Load of the shop,\n,\ntime,cpu\n2026-01-15 09:30,0.5\n2026-01-15 09:40,1200.5'],
  [
    'notes',
    '# Exported; by hand\nhost: a\nTime,cpu\n2026-01-15 09:30,0.5\n2026-01-15 09:40,1200.5',
  ],
  ['remarks', 'time,note,cpu\r2026-01-15 09:30,fine,0.5\r2026-01-15 09:40,,1200.5\r,,\r'],
  ['tabs', '\ufeff\r\ntime\tcpu\r\n2026-01-15 09:30\t0.5\r\n2026-01-15 09:40\t 1200.5 \r\n'],
  ['decimal commas', 'Last, "gesamt"\n"time";cpu\n2026-01-15 09:30;0,5\n2026-01-15 09:40;1.200,5'],
  [
    'an empty last cell',
    'time\tcpu\tnote\r\n2026-01-15 09:30\t0.5\tfine\r\n2026-01-15 09:40\t1200.5\t\r\n \r\n',
  ],
  ['a dated title', 'Date,2026-01-15\ntime|cpu\n2026-01-15 09:30|0.5\n2026-01-15 09:40|1200.5'],
  ['both decimal marks', 'time;cpu\n2026-01-15 09:30;0.500\n2026-01-15 09:40;1200,5'],
  ['a stated delimiter', 'sep=|\r\ntime|cpu\r\n2026-01-15 09:30|0.5\r\n2026-01-15 09:40|1200.5'],
])('a series with %s is read as a clean one', (_, csv) => {
  expect(readSeries(csv)).toEqual([
    { atMs: START_MS, values: new Map([['cpu', 0.5]]) },
    { atMs: START_MS + 600_000, values: new Map([['cpu', 1200.5]]) },
  ]);
});

test.each([
  ['0,5', 1800],
  ['1.000.000', 1800],
  ['0.5', 1.8],
])('beside semicolons and %s, 1.800 is %d', (other, value) => {
  const [, { values }] = readSeries(`time;cpu\n0;${other}\n60;1.800`);
  expect(values.get('cpu')).toBe(value);
});

test.each([
  ['time;cpu\n0;1\n1.800;1', 'row 3: the point in 1.800 is unclear. Write 1800 or 1,800'],
  ['time;cpu\n0;0.5\n60;2,1\n120;1.800', 'row 4: the point in 1.800 is unclear'],
  ['Time (s),cpu\n0,1\n60,2', 'has nothing named time, only "Time (s)", "cpu"'],
  ['time,cpu\n46037.396,1\n46037.403,2', "has a spreadsheet's day numbers for times"],
  ['time,cpu\n2026-02-27 00:00,1\n2026-02-30 00:00,2', 'row 3: time must be seconds, or like'],
  ['time,cpu,CPU\n0,1,2\n60,1,2', 'has two columns named "CPU"'],
  ['Title\n\ntime,cpu\n0,1\n\n60,n/a', 'row 6: "cpu" must be a quantity'],
  ['time,cpu\n0,"1,200"\n60,"1,300"', 'not "1,200"'],
  ['```csv\ntime,cpu\n0,1\n60,2\n```', 'has a Markdown fence on line 1'],
  ['[[0, 1],\n[60, 2],\n]', 'has a comma after the last item on line 2'],
])('the series %j is refused with its cause', (text, cause) => {
  expect(() => readSeries(text)).toThrow(cause);
});

test.each([
  ['{“name”: “hunter2”}', 'Line 1 has curly quotes'],
  ["{'name': 'hunter2'}", 'Line 1 has single quotes'],
  ['{name:hunter2}', 'a name without double quotes, which a shell may have removed'],
  ['{\n\u00a0"name": "hunter2"}', 'Line 2 has a no-break space'],
  ['{"url": "http://hunter2", // why\n"a": 1}', 'Line 1 has a comment'],
  ['{"name": "it\'s “hunter2”",\n"fifo": True}', 'Line 2 has a word that JSON lacks'],
  ["{'url': 'https://hunter2/#top'}", 'Line 1 has single quotes'],
  ['{url:https://hunter2}', 'a name without double quotes'],
  ['{"say": "see "https://hunter2" too"}', 'Check its quotes, commas and brackets'],
  [
    '{"a": "\\\\ \\n",\n"path": "C:\\Users\\hunter2"}',
    'Line 2 has a backslash that is not doubled',
  ],
  ['{\r\n"key": "hunter2\r\n# more"}', 'Line 2 has a line break within a string'],
  ['{"name": "hunter2"', 'Check its quotes, commas and brackets'],
])('the body %j is refused with its cause, and is not quoted', (text, cause) => {
  const read = () => parseJsonBody(Buffer.from(text));
  expect(read).toThrow(cause);
  expect(read).toThrow(
    expect.objectContaining({ message: expect.not.stringContaining('hunter2') }),
  );
});

test.each([
  ['UTF-16', (text) => Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}`, 'utf16le')],
  ['big-endian UTF-16 without a mark', (text) => Buffer.from(text, 'utf16le').swap16()],
  ['a byte-order mark', (text) => `\ufeff${text}`],
])('a stack in %s is read as a clean one', async (_, save) => {
  const [{ fields }] = await readStack(save(QUEUE));
  expect(fields).toEqual({ name: 'jobs', tags: { team: 'café' } });
});

test('a value with quotations in it is kept', async () => {
  const [{ fields }] = await readStack(QUEUE.replace('café', '“Fast” and “cheap”'));
  expect(fields.tags.team).toBe('“Fast” and “cheap”');
});

describe.each([
  ['manifest', HPA, async (text) => readManifest(text)],
  ['stack', QUEUE, readStack],
])('a %s', (_, clean, read) => {
  test.each([
    ['a Markdown fence', `\`\`\`yaml\n${clean}\`\`\``],
    ['a no-break space', clean.replace(': ', ':\u00a0')],
    ['a no-break space', clean.replaceAll('\n  ', '\n\u00a0\u00a0')],
    ['a no-break space', clean.replace(/web|café/, '\u00a0$&')],
    ['a comment that begins with //', `// ours\n${clean}`],
    ...['“$&”', '”$&”', '“$&"', '«$&»'].map((it) => [
      'curly quotes',
      clean.replace(/web|café/, it),
    ]),
  ])('with %s is refused for that', (cause, text) => expect(read(text)).rejects.toThrow(cause));

  test("is refused for its fault, and not for a script's comment", () =>
    expect(read(`run: |\n  // hello\nkind: a\n  name: b`)).rejects.toThrow(/(line |:)3: /));

  test('may be joined from files that each have a byte-order mark', async () => {
    const other = '\ufeffkind: Queue\nname: other\n---\n';
    expect(JSON.stringify(await read(`${other}\ufeff${clean}`))).toMatch(/web|café/);
  });

  test.each(['[', '{a: ', '- ', '? '])('that nests %j without end is refused', (opening) =>
    expect(read(opening.repeat(5000))).rejects.toThrow(/nested too deeply|over 64 levels/),
  );
});

test("a manifest at each depth near the stack's end is refused, and the process lives", () => {
  for (let depth = 1100; depth > 500; depth--) {
    const text = `${'['.repeat(depth)}0x1F, 1.5e3${']'.repeat(depth)}`;
    expect(() => readManifest(text)).toThrow(ApiError);
  }
});

test.each([
  ['stack.yaml:1: Kind must be spelt kind', 'Kind: Queue'],
  ['an alias within its own anchor', 'kind: Queue\ntags: &a [*a]'],
  [
    'over 100000 values',
    `a0: &a0 []\n${lines(40, (n) => `a${n + 1}: &a${n + 1} [*a${n}, *a${n}]`)}`,
  ],
  ['stack.yaml:5: This is not valid YAML (duplicate key)', `${QUEUE}  team: again`],
  [`kind "${'x'.repeat(128)}…" is unknown`, `kind: ${'x'.repeat(5000)}`],
])('a stack is refused with %j', (cause, text) => expect(readStack(text)).rejects.toThrow(cause));

test("the spaces in a label on a member's page are kept", () => {
  expect(readExposition('jobs{queue="a  b\t}"}\t3')).toEqual([
    { name: 'jobs', labels: { queue: 'a  b\t}' }, value: 3 },
  ]);
});
