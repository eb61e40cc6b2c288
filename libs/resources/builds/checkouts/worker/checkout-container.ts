import { Injectable } from '@nestjs/common';
import {
  Archives,
  CHECKOUT_SCRIPT,
  checkoutVariablesOf,
  commitIn,
  confinedContainer,
  Containers,
  GIT_IMAGE,
  Images,
  Logs,
  nameOf,
} from '#drivers';
import type { ContainerState, Owner } from '#drivers';
import { BYTES_PER_MB, Pending } from '#platform';
import { withReason } from '#reconcile';
import { CannotLaunch } from '#resources/instances';
import { Masker, SecretValues } from '#resources/secrets';
import { Addresses, waitingForVpc } from '#resources/vpcs';
import { BuildContexts } from '../../contexts/build-contexts.js';
import { CHECKOUT } from '../checkout.entity.js';
import type { Checkout, CheckoutEnd } from '../checkout.entity.js';

export const CHECKOUT_SIZE = { cpus: 1, memoryMb: 1024 };
const FOLDER = '/workspace';
const QUOTED_LINES = 6;

const ownerOf = ({ id }: Checkout): Owner => ({ kind: CHECKOUT.name, id });

/** A checkout changes nothing outside its container, so one that is lost is simply made again. */
@Injectable()
export class CheckoutContainer {
  constructor(
    private readonly containers: Containers,
    private readonly images: Images,
    private readonly logs: Logs,
    private readonly archives: Archives,
    private readonly addresses: Addresses,
    private readonly secrets: SecretValues,
    private readonly contexts: BuildContexts,
  ) {}

  /** Resolves to undefined while git is at work. */
  async advance(checkout: Checkout): Promise<CheckoutEnd | undefined> {
    const container = await this.containers.inspect(nameOf(ownerOf(checkout)));
    if (container?.phase === 'exited') return this.endOf(checkout, container);
    if (container && container.phase !== 'created') return undefined;
    const id = container?.id ?? (await this.create(checkout));
    if (id) await this.containers.start(id);
    return undefined;
  }

  private async create(checkout: Checkout): Promise<string | undefined> {
    await this.images.assertPresent(GIT_IMAGE);
    const network = await this.addresses.networkOf(checkout.vpcId);
    if (network.status === 'failed') {
      throw new CannotLaunch(withReason('Its VPC has failed.', network.statusReason));
    }
    if (network.status === 'creating') throw new Pending(waitingForVpc(network));

    const { repositoryUrl: url, gitUsername, gitKnownHosts, ...wanted } = checkout.spec;
    const secrets = await this.secrets.valuesOf(checkout.id);
    const login = { login: gitUsername, token: secrets.get('token') };
    const ssh = { sshKey: secrets.get('key'), knownHosts: gitKnownHosts };
    const variables = checkoutVariablesOf({
      ...wanted,
      ...login,
      ...ssh,
      url,
      branch: 'main',
      depth: 1,
    });
    const confined = confinedContainer({
      owner: ownerOf(checkout),
      image: GIT_IMAGE,
      cmd: ['/bin/sh', '-c', CHECKOUT_SCRIPT],
      env: Object.entries(variables).map(([name, value]) => `${name}=${value}`),
      limits: { cpus: CHECKOUT_SIZE.cpus, memoryBytes: CHECKOUT_SIZE.memoryMb * BYTES_PER_MB },
      attachment: { network: network.owner, address: checkout.address ?? undefined },
      restart: 'never',
      init: true,
    });
    return this.containers.createAs(ownerOf(checkout), { ...confined, WorkingDir: FOLDER });
  }

  private async endOf(checkout: Checkout, { id, exit }: ContainerState): Promise<CheckoutEnd> {
    const commit = exit.code === 0 && commitIn((await this.logs.tail(id, 1)).text);
    if (commit) {
      const { digest, note } = await this.contexts.uploadFolder(
        this.archives.readFolder(id, FOLDER),
      );
      return { status: 'SUCCEEDED', context: digest, commit, note };
    }
    const masker = new Masker([...(await this.secrets.valuesOf(checkout.id)).values()]);
    const { safe } = masker.mask((await this.logs.tail(id, QUOTED_LINES)).text);
    throw new CannotLaunch(withReason('The commit could not be fetched.', safe.trim()));
  }
}
