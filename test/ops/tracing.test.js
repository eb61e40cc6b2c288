import { once } from 'node:events';
import { createServer } from 'node:http';
import { json } from 'node:stream/consumers';
import { Cloud, eventually, launch, shell } from '../support/index.js';

const TRACE = '4bf92f3577b34da6a3ce929d0e0e4736';
const PARENT = '00f067aa0ba902b7';

const cloud = new Cloud();
const spans = [];
const collector = createServer(async (request, response) => {
  for (const { resource, scopeSpans } of (await json(request)).resourceSpans) {
    const service = resource.attributes.find(({ key }) => key === 'service.name').value.stringValue;
    spans.push(...scopeSpans.flatMap((it) => it.spans).map((span) => ({ ...span, service })));
  }
  response.end('{}');
});

beforeAll(async () => {
  await once(collector.listen(0, '127.0.0.1'), 'listening');
  const OTEL_EXPORTER_OTLP_ENDPOINT = `http://127.0.0.1:${collector.address().port}`;
  const env = { OTEL_EXPORTER_OTLP_ENDPOINT, OTEL_BSP_SCHEDULE_DELAY: '100' };
  await cloud.start({ roles: ['api', 'worker'], env });
});
afterAll(async () => {
  await cloud.stop();
  collector.close();
});

/** From the span that has no parent here, down to this one. */
function pathTo(span) {
  const parent = spans.find(({ spanId }) => spanId === span.parentSpanId);
  return [...(parent ? pathTo(parent) : [span.parentSpanId]), `${span.service}: ${span.name}`];
}

test("a caller's trace goes on through the request and the job to the call to Docker", async () => {
  const user = await cloud.newUser();
  const traced = user.with({ traceparent: `00-${TRACE}-${PARENT}-01` });
  const instance = await launch(traced, { env: ['PASSWORD=hunter2'] });
  await shell(traced, instance, 'echo hunter2');

  await eventually(() => {
    const paths = spans.filter(({ traceId }) => traceId === TRACE).map(pathTo);
    expect(paths).toContainEqual([
      PARENT,
      'cloudyard-api: POST /instances',
      'cloudyard-worker: reconcile instance',
      'cloudyard-worker: docker POST /containers/create',
    ]);
    expect(paths).toContainEqual([
      PARENT,
      'cloudyard-api: POST /instances/:id/exec',
      expect.stringMatching(/^cloudyard-worker: answer /),
      'cloudyard-worker: docker POST /containers/{id}/exec',
    ]);
  });
  expect(JSON.stringify(spans)).not.toMatch(/hunter2|cyk_/);
  expect(spans.filter(({ name }) => name.includes('/health'))).toEqual([]);
});

test('a collector that is away fails no request', async () => {
  collector.close();
  collector.closeAllConnections();
  expect(await launch(await cloud.newUser())).toMatchObject({ status: 'RUNNING' });
  expect(cloud.errorsLogged()).toEqual([]);
});
