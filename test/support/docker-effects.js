const ENGINE_ID = /(sha256:)?[\da-f]{64}/;
const OUR_NAME = /cloudyard-([a-z\d.-]+?)-[\da-f-]{36}/;
/** These change nothing: opening a stream, preparing a command, or reading a server's state. */
const INERT = /^POST \/containers\/.*\/(attach|exec)$/;
const READS_STATE =
  /haproxy\.sock get var [^ ]*;show stat$|server\.sh (probe|login )|\/metrics[ "]| TCP:127\.0\.0\.1:/;

/**
 * What a request to the engine does, or undefined if it only reads. `subject` is the kind of thing
 * that it acts on, and `traffic` holds the id of the resource that it is for.
 */
export async function dockerEffect(docker, method, url, body) {
  const path = url.replace(/^\/v[\d.]+|\?.*/g, '');
  const route = `${method} ${path.replace(ENGINE_ID, ':id').replace(OUR_NAME, ':id')}`;
  if (method === 'GET' || INERT.test(route)) return undefined;

  const [id] = ENGINE_ID.exec(decodeURIComponent(url)) ?? [];
  const target = id ? await describe(docker, path.split('/')[1], id).catch(unlessGone) : '';
  if (READS_STATE.test(target)) return undefined;
  const whole = `${url} ${target} ${body}`;
  const [traffic = whole, subject] = OUR_NAME.exec(whole) ?? [];
  return { name: `docker: ${route}`, subject, traffic };
}

async function describe(docker, kind, id) {
  if (kind === 'networks') return (await docker.getNetwork(id).inspect()).Name;
  if (kind === 'images') return JSON.stringify((await docker.getImage(id).inspect()).Config.Labels);
  if (kind !== 'exec') return (await docker.getContainer(id).inspect()).Name;
  const { ContainerID, ProcessConfig } = await docker.getExec(id).inspect();
  return [await describe(docker, 'containers', ContainerID), ...ProcessConfig.arguments].join(' ');
}

function unlessGone(error) {
  if (error.statusCode !== 404) throw error;
  return '';
}
