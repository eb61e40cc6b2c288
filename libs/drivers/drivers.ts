import { Containers } from './docker/containers.js';
import { Engine } from './docker/engine.js';
import { Events } from './docker/events.js';
import { Exec } from './docker/exec.js';
import { Images } from './docker/images.js';
import { Labels } from './docker/labels.js';
import { Logs } from './docker/logs.js';
import { Networks } from './docker/networks.js';
import { Stats } from './docker/stats.js';
import { Mailer } from './mailer.js';
import { Firewall } from './network/firewall.js';
import { Gateway } from './network/gateway.js';
import { Toolbox } from './toolbox.js';

export const DRIVERS = [
  ...[Engine, Labels, Containers, Networks, Images, Events, Logs, Exec, Stats],
  ...[Toolbox, Firewall, Gateway, Mailer],
];
