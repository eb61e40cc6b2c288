// NOT DOCKER. No machine here can run 10,000 containers, so this keeps instances' containers and
// VPCs' networks in memory, and answers for them with copies of what a real engine said of one.
// Every other call, such as those for the firewall and the relay, goes on to that engine.
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { createServer, request as httpRequest } from 'node:http';
import { connect } from 'node:net';
import { createInterface } from 'node:readline';
import { buffer, json } from 'node:stream/consumers';

const newId = () => randomBytes(32).toString('hex');
const hasLabels = ({ Labels }, url) =>
  (JSON.parse(url.searchParams.get('filters') ?? '{}').label ?? []).every((label) => {
    const [key, value] = label.split('=');
    return Labels[key] === value;
  });

export class EngineStandIn {
  /** How many containers it has been asked to make. */
  creates = 0;
  /** By id, and by name too. */
  #containers = new Map();
  #networks = new Map();
  #watchers = new Set();

  /** @param models what the engine at `socketPath` says of a running instance, and of its network. */
  constructor(socketPath, models) {
    Object.assign(this, { socketPath, models });
  }

  async listen(path) {
    this.server = createServer((request, response) => {
      this.#serve(request, response).catch((error) => response.destroy(error));
    });
    this.server.on('upgrade', (request, socket) => this.#tunnel(request, socket));
    await once(this.server.listen(path), 'listening');
    return `unix://${path}`;
  }

  close() {
    this.server.close();
    this.server.closeAllConnections();
  }

  addContainer({ Id = newId(), name, Labels, network, address, phase }) {
    const container = { Id, name, Labels, network, address, phase };
    this.#containers.set(Id, container).set(name, container);
    return container;
  }

  /** Stops a container, and reports no event. Returns it. */
  stopUnseen(name) {
    return Object.assign(this.#containers.get(name), { phase: 'exited' });
  }

  addNetwork({ Id = newId(), Name, Labels, IPAM }) {
    const network = { ...this.models.network, Containers: {}, Id, Name, Labels, IPAM };
    this.#networks.set(Id, network).set(Name, network);
    return network;
  }

  async #serve(request, response) {
    const url = new URL(request.url, 'http://engine');
    const [kind, ref, verb] = url.pathname.replace(/^\/(v[\d.]+\/)?/, '').split('/');
    const bytes = await buffer(request);
    const call = { url, ref, verb, method: request.method, body: () => JSON.parse(bytes) };
    const forward = () => this.#forward(request, bytes);
    if (kind === 'events') return this.#watch(await forward(), response);

    const own =
      (kind === 'containers' && (await this.#onContainers(call, forward))) ||
      (kind === 'networks' && (await this.#onNetworks(call, forward)));
    if (own) {
      response.writeHead(own.status, { 'Content-Type': 'application/json' });
      return response.end(JSON.stringify(own.body));
    }
    const answer = await forward();
    answer.pipe(response.writeHead(answer.statusCode, answer.headers));
  }

  async #onContainers({ url, ref, verb, method, body }, forward) {
    if (ref === 'json') {
      const own = [...new Set(this.#containers.values())].filter((it) => hasLabels(it, url));
      const listed = own.map((it) => this.#listed(it));
      return { status: 200, body: [...(await json(await forward())), ...listed] };
    }
    if (ref === 'create') return this.#create(url.searchParams.get('name'), body());

    const container = this.#containers.get(ref);
    if (!container) return undefined;
    if (verb === 'json') return { status: 200, body: this.#inspected(container) };
    if (verb === 'start') {
      container.phase = 'running';
      this.#report(container, 'start');
    } else if (method === 'DELETE') {
      for (const key of [container.Id, container.name]) this.#containers.delete(key);
      this.#report(container, 'die', 'destroy');
    } else return { status: 501, body: { message: `The stand-in has no ${verb}` } };
    return { status: 204 };
  }

  #create(name, { Labels, NetworkingConfig }) {
    if (Labels['cloudyard.kind'] !== 'instance') return undefined;
    const [[network, { IPAMConfig }]] = Object.entries(NetworkingConfig.EndpointsConfig);
    const address = IPAMConfig.IPv4Address;
    const container = this.addContainer({ name, Labels, network, address, phase: 'created' });
    this.creates++;
    this.#report(container, 'create');
    return { status: 201, body: { Id: container.Id } };
  }

  async #onNetworks({ url, ref, method, body }, forward) {
    if (!ref) {
      const own = [...new Set(this.#networks.values())].filter((it) => hasLabels(it, url));
      return { status: 200, body: [...(await json(await forward())), ...own] };
    }
    if (ref === 'create') return { status: 201, body: { Id: this.addNetwork(body()).Id } };

    const network = this.#networks.get(ref);
    if (!network) return undefined;
    if (method === 'GET') return { status: 200, body: network };
    for (const key of [network.Id, network.Name]) this.#networks.delete(key);
    return { status: 204 };
  }

  #inspected(container) {
    const { Id, name, Labels, phase } = container;
    const model = this.models.inspected;
    return Object.assign({}, model, {
      Id,
      Name: `/${name}`,
      State: { ...model.State, Status: phase },
      Config: { ...model.Config, Labels },
      NetworkSettings: this.#settingsOf(container, model),
    });
  }

  #listed(container) {
    const { Id, name, Labels, phase: State } = container;
    const { listed } = this.models;
    const NetworkSettings = this.#settingsOf(container, listed);
    return Object.assign({}, listed, { Id, Names: [`/${name}`], Labels, State, NetworkSettings });
  }

  #settingsOf({ network, address }, { NetworkSettings }) {
    const endpoint = Object.assign({}, Object.values(NetworkSettings.Networks)[0], {
      NetworkID: (this.#networks.get(network) ?? this.models.network).Id,
      IPAddress: address,
      IPAMConfig: { IPv4Address: address },
    });
    return { ...NetworkSettings, Networks: { [network]: endpoint } };
  }

  #report({ Id: ID, Labels: Attributes }, ...actions) {
    for (const Action of actions) {
      const line = JSON.stringify({ Type: 'container', Action, Actor: { ID, Attributes } });
      for (const watcher of this.#watchers) watcher.write(`${line}\n`);
    }
  }

  #watch(real, response) {
    response.writeHead(200).flushHeaders();
    const lines = createInterface({ input: real });
    lines.on('line', (line) => response.write(`${line}\n`)).on('error', () => response.destroy());
    this.#watchers.add(response);
    response.on('close', () => {
      this.#watchers.delete(response);
      real.destroy();
    });
  }

  async #forward({ method, url: path, headers }, bytes) {
    const sent = httpRequest({ socketPath: this.socketPath, agent: false, method, path, headers });
    const [answer] = await once(sent.end(bytes), 'response');
    return answer;
  }

  #tunnel({ method, url, headers }, socket) {
    const engine = connect(this.socketPath);
    const lines = Object.entries(headers).map(([name, value]) => `${name}: ${value}\r\n`);
    engine.write(`${method} ${url} HTTP/1.1\r\n${lines.join('')}\r\n`);
    socket.pipe(engine).pipe(socket);
    for (const end of [socket, engine]) {
      end.on('error', () => [socket, engine].forEach((it) => it.destroy()));
    }
  }
}
