import { buffer } from 'node:stream/consumers';
import { Injectable } from '@nestjs/common';
import { Containers, Engine, FunctionContainers, Images } from '#drivers';
import type { FunctionSession, Owner } from '#drivers';
import { BYTES_PER_MB, currentContext, SECOND_MS, untilAnyAborts } from '#platform';
import { Blobs } from '#resources/blobs';
import { Addresses, waitingForVpc } from '#resources/vpcs';
import { filesIn } from '../../code/zip.js';
import { FUNCTION_CONTAINER } from '../container.entity.js';
import type { FunctionContainer } from '../container.entity.js';
import { isVersionOf } from '../../code/runtimes.js';

const HANDSHAKE_SECONDS = 30;

export const ownerOf = ({ id }: FunctionContainer): Owner => ({
  kind: FUNCTION_CONTAINER.name,
  id,
});

/** Starts a container with a function's code, and checks that it runs the right runtime version. */
@Injectable()
export class ContainerStarter {
  constructor(
    private readonly engine: Engine,
    private readonly images: Images,
    private readonly containers: Containers,
    private readonly driver: FunctionContainers,
    private readonly addresses: Addresses,
    private readonly blobs: Blobs,
  ) {}

  /** Resolves to a session with the container, or to what the container must wait for. */
  async start(container: FunctionContainer): Promise<FunctionSession | string> {
    const { runtime, code, vpcId } = container.spec;
    const network = await this.addresses.networkOf(vpcId);
    if (network.status === 'failed') {
      throw new Error(['Its VPC has failed.', network.statusReason].join(' '));
    }
    if (network.status !== 'active') return waitingForVpc(network);
    await this.images.ensure(runtime.image);
    const zip = await buffer(this.blobs.read([code]));

    // A container that a crash left behind has run nothing, and may have only part of the code.
    const isClear = await this.containers.removeAllOf(container.id);
    const options = {
      owner: ownerOf(container),
      image: runtime.image,
      attachment: { network: network.owner, address: container.address },
      limits: {
        cpus: Math.min(container.cpus, await this.engine.cpus()),
        memoryBytes: container.memoryMb * BYTES_PER_MB,
      },
    };
    const id = isClear && (await this.driver.create(options, runtime.language));
    if (!id) return 'Its container is being made.';
    await this.driver.install(id, filesIn(zip));

    const session = await this.driver.attach(id);
    try {
      await this.containers.start(id);
      await this.assertRuntime(container, session);
      return session;
    } catch (error) {
      session.close();
      throw error;
    }
  }

  private async assertRuntime({ spec }: FunctionContainer, session: FunctionSession) {
    const { runtime } = spec;
    const signals = [AbortSignal.timeout(HANDSHAKE_SECONDS * SECOND_MS), currentContext().signal];
    const version = await untilAnyAborts(signals, (signal) => session.runtimeVersion(signal));
    if (version === undefined) {
      // Docker itself may be down, which is no fault of the image. The ping then throws an outage.
      await this.engine.ping();
      throw new Error(
        `The image ${runtime.image} did not run ${runtime.name}. ${session.errorOutput}`,
      );
    }
    if (isVersionOf(runtime, version)) return;
    throw new Error(
      `The image ${runtime.image} holds version ${version}, which is not ${runtime.name}. ` +
        'An operator must correct CLOUDYARD_FUNCTION_RUNTIMES.',
    );
  }
}
