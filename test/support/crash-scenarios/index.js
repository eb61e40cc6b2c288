import { BUILDS } from './builds.js';
import { CLUSTERS } from './clusters.js';
import { COMPUTE } from './compute.js';
import { DATABASES } from './databases.js';
import { DOMAINS } from './domains.js';
import { ENCRYPTED } from './encrypted.js';
import { FUNCTIONS } from './functions.js';
import { HOSTED } from './hosted.js';
import { MONGODB } from './mongodb.js';
import { BALANCERS, ELASTIC_IPS, GROUPS } from './network.js';
import { OBJECTS } from './objects.js';
import { PIPELINES } from './pipelines.js';
import { ROLLOUTS } from './rollouts.js';
import { SCALING } from './scaling.js';
import { SHARED } from './shared.js';
import { STACKS } from './stacks.js';
import { STORAGE } from './storage.js';

/** Operations for `crashSweep`. Each checks real bytes or packets, then deletes what it made. */
export const SCENARIOS = {
  ...COMPUTE,
  ...STORAGE,
  ...ENCRYPTED,
  ...GROUPS,
  ...BALANCERS,
  ...DOMAINS,
  ...ELASTIC_IPS,
  ...FUNCTIONS,
  ...DATABASES,
  ...SHARED,
  ...HOSTED,
  ...MONGODB,
  ...SCALING,
  ...ROLLOUTS,
  ...PIPELINES,
  ...BUILDS,
  ...STACKS,
  ...OBJECTS,
  ...CLUSTERS,
};
