// Each use of a library's undocumented parts. These fail when a new version has moved one.
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { createRequire } from 'node:module';
import { Socket } from 'node:net';
import { inspect } from 'node:util';
import { Controller, Get } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { FastifyAdapter } from '@nestjs/platform-fastify';
import Docker from 'dockerode';
import pg from 'pg';
import { Postgres } from '#dist/apps/cli/src/local/index.js';
import { expectNoLateStreams } from '#dist/libs/platform/http/late-streams.js';
import { connectDocker } from '#drivers';
import { closeSilentConnections, createDataSource, poolOf } from '#platform';
import { scratch } from '../support/cloud.js';

const readJson = (path) => JSON.parse(readFileSync(path, 'utf8'));

test('each library whose internals are used is pinned to the version that is installed', () => {
  const { dependencies } = readJson('package.json');
  for (const name of ['@nestjs/core', 'typeorm', 'pg', 'dockerode', 'docker-modem']) {
    const { version } = readJson(`node_modules/${name}/package.json`);
    expect([name, dependencies[name]]).toEqual([name, version]);
  }
  const here = createRequire(import.meta.url);
  const inDockerode = createRequire(here.resolve('dockerode'));
  expect(inDockerode.resolve('docker-modem')).toBe(here.resolve('docker-modem'));
});

/** How many closures `work` stores in a WeakMap under an array, as Nest does for late streams. */
async function closuresStoredBy(work) {
  const { set } = WeakMap.prototype;
  let count = 0;
  WeakMap.prototype.set = function (key, value) {
    if (Array.isArray(key) && typeof value === 'function') count++;
    return set.call(this, key, value);
  };
  try {
    await work();
    return count;
  } finally {
    WeakMap.prototype.set = set;
  }
}

test('Nest keeps no closure over a request once it is told to expect no late streams', async () => {
  class Greeter {
    greet() {
      return 'hello';
    }
  }
  Get()(Greeter.prototype, 'greet', Object.getOwnPropertyDescriptor(Greeter.prototype, 'greet'));
  Controller()(Greeter);
  const root = { module: class {}, controllers: [Greeter] };
  const app = await NestFactory.create(root, new FastifyAdapter(), { logger: false });
  await app.init();
  const request = async () => expect((await app.inject({ url: '/' })).body).toBe('hello');
  try {
    expect(await closuresStoredBy(request)).toBe(1);
    expectNoLateStreams();
    expect(await closuresStoredBy(request)).toBe(0);
  } finally {
    await app.close();
  }
});

test("TypeORM's pool is reached, and a connection has a timeout only while it is in use", async () => {
  const postgres = await Postgres.start(scratch());
  const settings = { DATABASE_URL: postgres.url, CLOUDYARD_DATABASE_POOL: 1 };
  const dataSource = createDataSource(settings, { entities: [], migrations: [] });
  try {
    const pool = poolOf(await dataSource.initialize());
    expect(pool).toBeInstanceOf(pg.Pool);
    closeSilentConnections(pool);

    const runner = dataSource.createQueryRunner();
    const { stream: socket } = (await runner.connect()).connection;
    const timeoutInUse = socket.timeout;
    await runner.release();
    expect(socket).toBeInstanceOf(Socket);
    expect([timeoutInUse, socket.timeout]).toEqual([12_000, 0]);
  } finally {
    if (dataSource.isInitialized) await dataSource.destroy();
    await postgres.stop();
  }
});

test('docker-modem does not inspect the abort signal of our requests', async () => {
  const version = JSON.stringify({ ApiVersion: '1.47', MinAPIVersion: '1.24' });
  const socketPath = scratch().file('engine.sock');
  const engine = createServer((_request, response) => response.end(version)).listen(socketPath);
  await once(engine, 'listening');
  const inspectionsBy = async (docker) => {
    let count = 0;
    const { signal: abortSignal } = new AbortController();
    Object.defineProperty(abortSignal, inspect.custom, { value: () => `signal ${++count}` });
    await docker.version({ abortSignal });
    return count;
  };
  try {
    expect(await inspectionsBy(new Docker({ socketPath, host: undefined }))).toBeGreaterThan(0);
    expect(await inspectionsBy(await connectDocker(`unix://${socketPath}`))).toBe(0);
  } finally {
    engine.closeAllConnections();
    engine.close();
  }
});
