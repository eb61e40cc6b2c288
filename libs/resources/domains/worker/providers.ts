import { Acme } from '../host-names/worker/acme.js';
import { CertificateReconciler } from '../host-names/worker/certificate.reconciler.js';
import { ApiDomain } from '../ingress/worker/api-domain.js';
import { IngressKeys } from '../ingress/worker/ingress-keys.js';
import { IngressWatchTask } from '../ingress/worker/ingress-watch.task.js';
import { IngressReconciler } from '../ingress/worker/ingress.reconciler.js';
import { Ingresses } from '../ingress/worker/ingresses.js';
import { IngressesStore } from '../ingress/worker/ingresses.store.js';
import { SurroundingsReader } from '../ingress/worker/surroundings.js';
import { DomainReconciler } from './domain.reconciler.js';
import { DomainProblemsStore } from './domain-problems.store.js';

export const PROVIDERS = [
  DomainReconciler,
  CertificateReconciler,
  Acme,
  IngressReconciler,
  IngressKeys,
  IngressWatchTask,
  Ingresses,
  IngressesStore,
  SurroundingsReader,
  ApiDomain,
  DomainProblemsStore,
];
