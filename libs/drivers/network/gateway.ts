import { Injectable } from '@nestjs/common';
import { BYTES_PER_MB, Outage, SECOND_MS } from '#platform';
import { nameOf } from '../docker/labels.js';
import { SLEEP_FOREVER } from '../docker/container-spec.js';
import type { Attachment } from '../docker/container-spec.js';
import { Containers } from '../docker/containers.js';
import { Exec } from '../docker/exec.js';
import { TOOLBOX_IMAGE } from '../docker/images.js';
import type { Owner } from '../docker/labels.js';
import { shellScript } from '../docker/scripts.js';
import { Sessions } from '../docker/sessions.js';

const PROBE_TIMEOUT_SECONDS = 2;
/** Added to a command's own timeout, to give Docker time to start the command. */
const EXEC_MARGIN_SECONDS = 10;
const LIMITS = { cpus: 0.5, memoryBytes: 128 * BYTES_PER_MB };

/** As many as curl runs at once, and few enough for the gateway's limit on processes. */
export const MAX_PROBES = 250;
const probeOnRequest = shellScript('network/scripts/probe.sh');

export const MAX_FETCHES = 16;
const FETCH_TIMEOUT_SECONDS = 4;
const MAX_PAGE_KB = 4096;
const MAX_KEPT_KB = 32;
const fetchUrls = shellScript('network/scripts/fetch.sh');
/** The exit code of a program that exceeded `ulimit -f`. */
const FILE_TOO_LARGE = '153';

export type FetchResult = { status: number; text: string } | { failure: string };

function parseFetchLine(line = ''): FetchResult {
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
  /** With a path, the probe is an HTTP GET. Without one, a TCP connection is enough. */
  path?: string;
}

const socketOf = ({ address, port }: ProbeTarget) => `${address}:${port}`;
const urlOf = (target: ProbeTarget) => `http://${socketOf(target)}${target.path ?? ''}`;
const refusedBy = ({ port }: ProbeTarget) => `port ${port} accepts no connection`;

/** @param status is 000 if there was no answer. */
function httpFailureOf({ port, path = '' }: ProbeTarget, status = '000'): string | undefined {
  if (/^[23]\d\d$/.test(status)) return undefined;
  return `GET ${path} on port ${port} ${Number(status) ? `answered ${status}` : 'got no answer'}`;
}

const CONNECT_TIMEOUT_SECONDS = 5;

const gatewayOf = (vpcId: string): Owner => ({ kind: 'gateway', id: vpcId });

/**
 * A small container in each VPC that makes requests for workers, which may have no route into the
 * VPC.
 */
@Injectable()
export class Gateway {
  constructor(
    private readonly containers: Containers,
    private readonly exec: Exec,
    private readonly sessions: Sessions,
  ) {}

  /** Resolves to why the target is not ready, or to undefined if it is. */
  async probe(attachment: Attachment, target: ProbeTarget): Promise<string | undefined> {
    const id = await this.ensure(attachment);
    if (!id) return "the VPC's gateway is starting";
    const { address, port, path } = target;
    const run = (...cmd: string[]) =>
      this.exec.run(id, cmd, (PROBE_TIMEOUT_SECONDS + EXEC_MARGIN_SECONDS) * SECOND_MS);
    const seconds = `${PROBE_TIMEOUT_SECONDS}`;

    if (path === undefined) {
      const { exitCode } = await run('nc', '-z', '-w', seconds, address, `${port}`);
      return exitCode === 0 ? undefined : refusedBy(target);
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
      urlOf(target),
    );
    return httpFailureOf(target, stdout);
  }

  /**
   * As `probe` for up to `MAX_PROBES` targets, for a caller that asks again and again. Resolves to
   * undefined if the VPC's gateway does not answer.
   */
  async probeAll(vpcId: string, targets: ProbeTarget[]) {
    const tcp = targets.filter(({ path }) => path === undefined);
    const http = targets.filter(({ path }) => path !== undefined);
    const session = {
      container: nameOf(gatewayOf(vpcId)),
      cmd: probeOnRequest(PROBE_TIMEOUT_SECONDS),
      timeoutMs: (PROBE_TIMEOUT_SECONDS + EXEC_MARGIN_SECONDS) * SECOND_MS,
    };
    const question = `${tcp.map(socketOf).join(' ')}\n${http.map(urlOf).join(' ')}`;
    const answer = await this.sessions.ask(session, question);
    if (answer === undefined) return undefined;
    const results = new Map(answer.split('\n').map((line) => line.split(' ') as [string, string]));
    return targets.map((target) => {
      if (tcp.includes(target))
        return results.has(socketOf(target)) ? undefined : refusedBy(target);
      return httpFailureOf(target, results.get(`${http.indexOf(target)}`));
    });
  }

  /**
   * GETs up to `MAX_FETCHES` URLs at once.
   * @param keep limits the result to the lines that contain one of these strings.
   */
  async fetch(attachment: Attachment, urls: string[], keep = ['']): Promise<FetchResult[]> {
    const id = await this.ensure(attachment);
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
    return urls.map((_, at) => parseFetchLine(lines[at]));
  }

  /** A container and a command whose standard input and output are a TCP connection to the target. */
  async connectionTo(attachment: Attachment, { address, port }: ProbeTarget) {
    const containerId = await this.ensure(attachment);
    if (!containerId) throw new Outage("The VPC's gateway is starting. Try again.");
    // Unlike OpenBSD's nc, this one exits as soon as the target closes the connection.
    const cmd = ['busybox', 'nc', '-w', `${CONNECT_TIMEOUT_SECONDS}`, address, `${port}`];
    return { containerId, cmd };
  }

  /**
   * The gateway belongs to the VPC, and is deleted with it. Resolves to undefined while another run
   * is creating it.
   */
  private async ensure(attachment: Attachment): Promise<string | undefined> {
    const gateway = await this.containers.ensure({
      owner: gatewayOf(attachment.network.id),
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
