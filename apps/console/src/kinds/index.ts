import { balancers } from './balancers.js';
import { caches } from './caches.js';
import { databases } from './databases.js';
import { groups } from './groups.js';
import { instances } from './instances.js';
import { pipelines } from './pipelines.js';
import { queues } from './queues.js';
import { vpcs } from './vpcs.js';

export const KINDS = [instances, groups, balancers, vpcs, databases, caches, queues, pipelines];
