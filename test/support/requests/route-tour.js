import { RouteRequests } from './routes.js';
import { inLanes } from './tally.js';
import { headersOf } from './wire.js';
import { AT_ONCE, makeWorld, settle } from './world.js';

/** These look for a worker for some seconds, which the others need not wait for. */
const ASKS_A_WORKER = /^\/(instances|caches)\/{id}\/(logs|stats|exec|flush)$/;

const operationsOf = ({ paths }) =>
  Object.entries(paths).flatMap(([path, item]) =>
    Object.entries(item).map(([method, operation]) => ({ ...operation, method, path })),
  );

/** One tenant's way through some of the operations. */
class Tour {
  constructor(cloud, tally, world) {
    Object.assign(this, { cloud, tally, world, contract: cloud.anonymous.contract });
  }

  async sendPlain(operation) {
    const requests = this.#requestsTo(operation);
    await this.#send(requests, requests.plain);
    if (operation.method !== 'get') await settle(this.cloud);
  }

  async sendDrawn(operation, seed, perValue) {
    const requests = this.#requestsTo(operation);
    const drawn = requests.drawn(seed, perValue);
    const lanes = ASKS_A_WORKER.test(operation.path) ? drawn.length : undefined;
    await inLanes(drawn, (it) => this.#send(requests, it), lanes);
    if (operation.method !== 'get') await settle(this.cloud);
  }

  #requestsTo(operation) {
    return new RouteRequests(operation, this.contract.components.schemas, this.world);
  }

  async #send(requests, given) {
    const { method, path, 'x-access': access } = requests.operation;
    const caller = access === 'operator' ? this.cloud.operator : this.world.owner;
    const request = await requests.encode(given);
    request.headers = { ...headersOf({ ...caller.headers, ...AT_ONCE }), ...request.headers };
    await this.tally.send(`${method} ${path}`, request, ({ status, type, text }) => {
      const isOurs =
        status >= 400 || !requests.operation.responses[200]?.content?.['application/octet-stream'];
      const body = isOurs && type === 'application/json' ? JSON.parse(text) : text;
      this.contract.check(method, request.path, { status, type, body });
      // What odd requests have made is then acted on, too.
      if (method === 'post' && body.data?.id) {
        (this.world.made[path.split('/').at(-1)] ??= []).push(body.data.id);
      }
    });
  }
}

/** Sends each operation a plain request and `perValue` generated ones for each value that it takes. */
export async function tryRoutes(cloud, tally, seed, perValue) {
  const all = operationsOf(cloud.anonymous.contract.document);
  const seedOf = (operation) => seed * all.length + all.indexOf(operation);
  const slow = all.filter(({ path }) => ASKS_A_WORKER.test(path));
  const using = (...methods) =>
    all.filter((it) => methods.includes(it.method) && !slow.includes(it));
  const tryEach = async (tour, operations) => {
    for (const it of operations) {
      await tour.sendPlain(it);
      await tour.sendDrawn(it, seedOf(it), perValue);
    }
  };

  const tour = new Tour(cloud, tally, await makeWorld(cloud));
  const asking = Promise.all(slow.map((it) => tour.sendDrawn(it, seedOf(it), perValue)));
  for (const it of using('get')) await tour.sendPlain(it);
  await tryEach(tour, [...using('post'), ...using('put', 'patch')]);
  // Reads come after changes, so that they present all that those have stored.
  for (const it of using('get')) await tour.sendDrawn(it, seedOf(it), perValue);
  await asking;

  // Deletes get a tenant in which little is in use, and take a part before its whole.
  const depthOf = ({ path }) => path.split('{').length;
  const deletes = using('delete')
    .reverse()
    .sort((a, b) => depthOf(b) - depthOf(a));
  await tryEach(new Tour(cloud, tally, await makeWorld(cloud)), deletes);
  for (const it of deletes) await tour.sendDrawn(it, seedOf(it) + 1, perValue);
}
