import { BuildBaseReconciler } from '../bases/worker/build-base.reconciler.js';
import { BuildBases } from '../bases/worker/build-bases.js';
import { BuildBasesStore } from '../bases/worker/build-bases.store.js';
import { BuildCacheReconciler } from '../caches/worker/build-cache.reconciler.js';
import { BuildCaches } from '../caches/worker/build-caches.js';
import { ContextRetentionReconciler } from '../contexts/worker/context-retention.reconciler.js';
import { BuildLogCollector } from '../logs/worker/log-collector.js';
import { BuildAdmission } from './build-admission.js';
import { BuildContainer } from './build-container.js';
import { BuildFiles } from './build-files.js';
import { BuildFinisher } from './build-finisher.js';
import { BuildLauncher } from './build-launcher.js';
import { BuildOutput } from './build-output.js';
import { BuildRecorder } from './build-recorder.js';
import { BuildReconciler } from './build.reconciler.js';
import { CheckoutContainer } from '../checkouts/worker/checkout-container.js';
import { CheckoutReconciler } from '../checkouts/worker/checkout.reconciler.js';
import { CommonBasesReconciler } from '../bases/worker/common-bases.reconciler.js';
import { BuildSources } from './build-sources.js';
import { CheckoutHoldings } from '../checkouts/worker/checkout-holdings.js';

export const PROVIDERS = [
  BuildReconciler,
  BuildFiles,
  BuildAdmission,
  BuildSources,
  BuildLauncher,
  BuildContainer,
  BuildOutput,
  BuildFinisher,
  BuildRecorder,
  BuildLogCollector,
  BuildBases,
  BuildBasesStore,
  BuildBaseReconciler,
  CommonBasesReconciler,
  BuildCaches,
  BuildCacheReconciler,
  ContextRetentionReconciler,
  CheckoutReconciler,
  CheckoutContainer,
  CheckoutHoldings,
];
