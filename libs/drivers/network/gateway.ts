import { Injectable } from '@nestjs/common';
import { BYTES_PER_MB, SECOND_MS } from '#platform';
import { SLEEP_FOREVER } from '../docker/container-spec.js';
import type { Attachment } from '../docker/container-spec.js';
import { Containers } from '../docker/containers.js';
import { Exec } from '../docker/exec.js';
import { TOOLBOX_IMAGE } from '../docker/images.js';
import { shellScript } from '../docker/scripts.js';

const PROBE_TIMEOUT_SECONDS = 2;
/** On top of a command's own timeout, for the engine to start it. */
const EXEC_MARGIN_SECONDS = 10;
const LIMITS = { cpus: 0.5, memoryBytes: 128 * BYTES_PER_MB };

export const MAX_FETCHES = 16;
const FETCH_TIMEOUT_SECONDS = 4;
const MAX_PAGE_KB = 4096;
const MAX_KEPT_KB = 32;
const fetchUrls = shellScript('network/scripts/fetch.sh');
/** How the shell reports a program that outgrew `ulimit -f`. */
const FILE_TOO_LARGE = '153';

export type Fetched = { status: number; text: string } | { failure: string };

function fetchedIn(line = ''): Fetched {
  const [code, status, kept = ''] = line.split(' ');
  const bytes = Buffer.from(kept, 'base64');
  if (code === FILE_TOO_LARGE) return { failure: `its answer is over ${MAX_PAGE_KB} KiB` };
  if (code !== '0') return { failure: 'it gave no whole answer' };
  if (bytes.length <= MAX_KEPT_KB * 1024) return { status: Number(status), text: bytes.toString() };
  return { failure: `what is needed of its answer is over ${MAX_KEPT_KB} KiB` };
}

export interface ProbeTarget {
  address: string;
  port: number;
  /** Makes the probe an HTTP GET. Without it, a TCP connection is enough. */
  path?: string;
}

/** A worker may have no route into a VPC, so a small container there acts for it. */
@Injectable()
export class Gateway {
  constructor(
    private readonly containers: Containers,
    private readonly exec: Exec,
  ) {}

  /** Resolves to why the target is not ready, or to undefined if it is. */
  async probe(place: Attachment, target: ProbeTarget): Promise<string | undefined> {
    const id = await this.ensure(place);
    if (!id) return "the VPC's gateway is starting";
    const { address, port, path } = target;
    const run = (...cmd: string[]) =>
      this.exec.run(id, cmd, (PROBE_TIMEOUT_SECONDS + EXEC_MARGIN_SECONDS) * SECOND_MS);
    const seconds = `${PROBE_TIMEOUT_SECONDS}`;

    if (path === undefined) {
      const { exitCode } = await run('nc', '-z', '-w', seconds, address, `${port}`);
      return exitCode === 0 ? undefined : `port ${port} accepts no connection`;
    }
    const { stdout } = await run(
      'curl',
      '--silent',
      '--globoff',
      '--max-time',
      seconds,
      '--output',
      '/dev/null',
      '--write-out',
      '%{http_code}',
      `http://${address}:${port}${path}`,
    );
    if (/^[23]\d\d$/.test(stdout)) return undefined;
    return `GET ${path} on port ${port} ${Number(stdout) ? `answered ${stdout}` : 'got no answer'}`;
  }

  /**
   * GETs up to `MAX_FETCHES` URLs at once.
   * @param keep only lines that hold one of these are brought back.
   */
  async fetch(place: Attachment, urls: string[], keep = ['']): Promise<Fetched[]> {
    const id = await this.ensure(place);
    if (!id) return urls.map(() => ({ failure: "the VPC's gateway is starting" }));
    const env = [
      `KEEP=${keep.join('\n')}`,
      `TIMEOUT_SECONDS=${FETCH_TIMEOUT_SECONDS}`,
      `MAX_PAGE_KB=${MAX_PAGE_KB}`,
      `MAX_KEPT_BYTES=${MAX_KEPT_KB * 1024}`,
    ];
    const timeoutMs = (FETCH_TIMEOUT_SECONDS + EXEC_MARGIN_SECONDS) * SECOND_MS;
    const { stdout } = await this.exec.run(id, fetchUrls(...urls), timeoutMs, env);
    const lines = stdout.split('\n');
    return urls.map((_, at) => fetchedIn(lines[at]));
  }

  /** It belongs to the VPC, and goes with it. Undefined while another run is making it. */
  private async ensure(attachment: Attachment): Promise<string | undefined> {
    const gateway = await this.containers.provide({
      owner: { kind: 'gateway', id: attachment.network.id },
      attachment,
      image: TOOLBOX_IMAGE,
      cmd: SLEEP_FOREVER,
      limits: LIMITS,
      restart: 'always',
      init: true,
    });
    if (gateway && gateway.phase !== 'running') await this.containers.start(gateway.id);
    return gateway?.id;
  }
}
