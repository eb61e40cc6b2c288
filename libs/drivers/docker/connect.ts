import Docker from 'dockerode';

/** The API versions that the drivers are written for, as the number after `1.`. */
const OLDEST_API = 41;
const NEWEST_API = 47;

const minor = (version: string) => Number(version.split('.')[1]);

/** A client that speaks a version which the engine at `dockerHost` accepts. */
export async function connectDocker(dockerHost: string, signal?: AbortSignal): Promise<Docker> {
  const address = addressOf(dockerHost);
  const engine = await new Promise<Docker.DockerVersion>((resolve, reject) => {
    const request = { path: '/version', method: 'GET', statusCodes: { 200: true } };
    new Docker(address).modem.dial({ ...request, abortSignal: signal }, (error, version) => {
      if (error) reject(error);
      else resolve(version as Docker.DockerVersion);
    });
  });

  if (minor(engine.ApiVersion) < OLDEST_API) {
    throw new Error(`version ${engine.Version} is too old; Cloudyard needs 20.10 or later`);
  }
  const preferred = Math.min(minor(engine.ApiVersion), NEWEST_API);
  const agreed = Math.max(preferred, minor(engine.MinAPIVersion));
  return new Docker({ ...address, version: `v1.${agreed}` });
}

/** For TLS, dockerode reads DOCKER_CERT_PATH and DOCKER_TLS_VERIFY as the docker command does. */
function addressOf(dockerHost: string): Docker.DockerOptions {
  const socketPath = /^(?:unix|npipe):\/\/(.*)/.exec(dockerHost)?.[1];
  if (socketPath) return { socketPath, host: undefined, protocol: 'http' };
  const { hostname, port } = new URL(dockerHost);
  return { host: hostname, port: port || 2375 };
}
