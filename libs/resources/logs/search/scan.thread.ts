import { parentPort } from 'node:worker_threads';
import { scan } from './scan.js';
import type { Scan } from './scan.js';

parentPort?.on('message', (request: Scan) => parentPort?.postMessage(scan(request)));
