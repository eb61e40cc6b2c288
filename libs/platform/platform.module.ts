import { Inject, Module } from '@nestjs/common';
import type { DynamicModule, Provider } from '@nestjs/common';
import { APP_FILTER, APP_INTERCEPTOR, APP_PIPE, DiscoveryModule } from '@nestjs/core';
import { TerminusModule } from '@nestjs/terminus';
import { TypeOrmModule } from '@nestjs/typeorm';
import { PrometheusModule } from '@willsoto/nestjs-prometheus';
import type { DataSource } from 'typeorm';
import { BlobStore } from './blobs/blob-store.js';
import { SETTINGS, WORKER_SETTINGS } from './config/settings.js';
import type { Configuration, Settings } from './config/settings.js';
import { DataKeys } from './crypto/data-keys.js';
import { KeyHolder } from './crypto/key-holder.entity.js';
import { Keyring } from './crypto/keyring.js';
import { TransitKeys } from './crypto/transit-keys.js';
import { WorkerKey } from './crypto/worker-key.js';
import { WrappedKey } from './crypto/wrapped-key.entity.js';
import { closeSilentConnections, poolOf } from './database/data-source.js';
import { Database } from './database/database.js';
import { Installation, openInstallation } from './database/installation.entity.js';
import { measureDatabase } from './database/metrics.js';
import { ResourceEntry } from './database/resource.entity.js';
import { assertSchemaComplete } from './database/schema-check.js';
import { exportDatabaseStatistics } from './database/statistics.js';
import { TimelineCheck } from './database/timeline-check.js';
import { ConcurrencyLimiter } from './http/concurrency-limiter.js';
import { ErrorFilter } from './http/error.filter.js';
import { ExchangeInterceptor } from './http/exchange.interceptor.js';
import { Idempotency } from './http/idempotency.js';
import { IdempotencyRecord } from './http/idempotency-record.entity.js';
import { InputPipe } from './http/input.pipe.js';
import { RateLimit } from './http/rate-limit.js';
import { Streams } from './http/streams.js';
import { WebSockets } from './http/web-sockets.js';
import { Hooks } from './modules/hooks.js';
import { BackendChecks } from './ops/backend-checks.js';
import { Health } from './ops/health.js';
import { HealthController } from './ops/health.controller.js';
import { MetricsController } from './ops/metrics.controller.js';
import { Shutdown } from './ops/shutdown.js';
import { Outbound } from './outbound/outbound.js';
import { PubSub } from './redis/pub-sub.js';
import { RedisConnections } from './redis/redis.js';

@Module({})
export class PlatformModule {
  static readonly entities = [
    Installation,
    ResourceEntry,
    IdempotencyRecord,
    KeyHolder,
    WrappedKey,
  ];

  /** @param dataSource is connected and migrated. */
  static async forRoot(
    { settings, worker }: Configuration,
    dataSource: DataSource,
  ): Promise<DynamicModule> {
    await assertSchemaComplete(dataSource);
    const db = new Database(dataSource);
    const keyring = await Keyring.open(db, settings);
    const workerKey = worker && new WorkerKey(worker.CLOUDYARD_WORKER_KEY);
    const installation = await openInstallation(dataSource, workerKey);
    measureDatabase(dataSource);
    if (worker) exportDatabaseStatistics(db);
    closeSilentConnections(poolOf(dataSource));

    const shared: Provider[] = [
      { provide: SETTINGS, useValue: settings },
      { provide: Database, useValue: db },
      { provide: Keyring, useValue: keyring },
      { provide: Installation, useValue: installation },
      DataKeys,
      RedisConnections,
      PubSub,
      Health,
      Shutdown,
      RateLimit,
      ConcurrencyLimiter,
      { provide: BlobStore, useValue: await BlobStore.open(settings, db) },
      Hooks,
      TimelineCheck,
    ];
    if (worker) {
      shared.push({ provide: WORKER_SETTINGS, useValue: worker });
      shared.push({ provide: WorkerKey, useValue: workerKey });
      shared.push({ provide: Outbound, useValue: new Outbound(worker.CLOUDYARD_OUTBOUND_ALLOW) });
    }
    return {
      module: PlatformModule,
      global: true,
      imports: [
        DiscoveryModule,
        TypeOrmModule.forRootAsync({
          useFactory: () => dataSource.options,
          dataSourceFactory: () => Promise.resolve(dataSource),
        }),
        TerminusModule.forRoot({ logger: false }),
        PrometheusModule.register({ controller: MetricsController }),
      ],
      controllers: [HealthController],
      providers: [
        ...shared,
        BackendChecks,
        TransitKeys,
        Idempotency,
        Streams,
        WebSockets,
        { provide: APP_PIPE, useClass: InputPipe },
        { provide: APP_FILTER, useClass: ErrorFilter },
        { provide: APP_INTERCEPTOR, useClass: ExchangeInterceptor },
      ],
      exports: [...shared, DiscoveryModule],
    };
  }

  constructor(@Inject(SETTINGS) { ROLE }: Settings, pubSub: PubSub) {
    if (ROLE !== 'worker') pubSub.listen();
  }
}
