// The Dockerfile of a Node.js or Python folder that has none. All of it is pure.
import { ApiError, isRecord, messageOf } from '#platform';

const NODE_IMAGE = 'cloudyard/nodejs-npm';
const PYTHON_IMAGE = 'cloudyard/python-pip';
const PORT = 8080;

const NODE_MAINS = ['server.js', 'index.js', 'app.js', 'main.js', 'server.mjs', 'index.mjs'];
const PYTHON_MAINS = ['main.py', 'app.py', 'server.py'];
/** The folders in which a Python application may carry its wheels. */
const WHEEL_FOLDERS = ['wheels', 'wheelhouse', 'vendor'];

/** What is known of a folder without a Dockerfile. */
export interface Folder {
  /** The names of the files and folders directly in it. */
  names: Set<string>;
  packageJson?: string;
  procfile?: string;
}

const refusal = (fault: string) =>
  new ApiError('INVALID_INPUT', `The folder has no Dockerfile, and ${fault}`);

/** A user's text reaches the Dockerfile only inside a JSON array. */
const json = (...words: string[]) => JSON.stringify(words);

function dockerfileOf(image: string, steps: string[], cmd: string[]): string {
  // The settings come first, so that they stay cached when a file changes.
  const settings = [`ENV PORT=${PORT}`, `EXPOSE ${PORT}`, `CMD ${json(...cmd)}`, 'WORKDIR /app'];
  return [`FROM ${image}`, ...settings, ...steps, ''].join('\n');
}

function webCommandOf({ procfile = '' }: Folder): string[] | undefined {
  const command = /^[ \t]*web[ \t]*:[ \t]*(\S.*)$/im.exec(procfile)?.[1];
  return command ? ['/bin/sh', '-c', command.trim()] : undefined;
}

function parsePackage(text: string) {
  let parsed: unknown;
  try {
    parsed = JSON.parse(text);
  } catch (error) {
    throw refusal(`its package.json is not JSON: ${messageOf(error)}`);
  }
  const fields = isRecord(parsed) ? parsed : {};
  const mapOf = (name: string) => (isRecord(fields[name]) ? fields[name] : {});
  const { start, build } = mapOf('scripts');
  const installed = { ...mapOf('dependencies'), ...mapOf('optionalDependencies') };
  return {
    main: typeof fields.main === 'string' ? fields.main : undefined,
    start: typeof start === 'string' ? start.trim() : undefined,
    hasBuild: Boolean(build),
    needsInstall:
      Object.keys({ ...installed, ...(build ? mapOf('devDependencies') : {}) }).length > 0 ||
      'workspaces' in fields,
    /** The install reads nothing but package.json and its lock file. */
    installsAlone:
      !('workspaces' in fields) &&
      !Object.keys(mapOf('scripts')).some((it) => /^((pre|post)?install|prepare)$/.test(it)) &&
      !Object.values({ ...installed, ...mapOf('devDependencies') }).some((it) =>
        /^(file:|link:|\.)/.test(String(it)),
      ),
    hasStartHooks: 'prestart' in mapOf('scripts'),
  };
}

function nodeDockerfileOf(folder: Folder, packageJson: string): string {
  const { names } = folder;
  const app = parsePackage(packageJson);
  const main = app.main ?? NODE_MAINS.find((name) => names.has(name));
  // Without npm in between, the application starts sooner and gets its signals.
  const isPlain = /^node( [\w./=-]+)+$/.test(app.start ?? '') && !app.hasStartHooks;
  const start = app.start ? (isPlain ? app.start.split(' ') : ['npm', 'start']) : undefined;
  const cmd = webCommandOf(folder) ?? start ?? (main ? ['node', main] : undefined);
  if (!cmd) throw refusal('nothing says how to start it. Add a start script to package.json.');

  const inputs = ['package.json', 'package-lock.json', '.npmrc'].filter((it) => names.has(it));
  const verb = names.has('package-lock.json') ? 'ci' : 'install';
  const install = `RUN --mount=type=cache,target=/root/.npm npm ${verb} --no-audit --no-fund --${app.hasBuild ? 'include' : 'omit'}=dev`;
  let steps = ['COPY . .'];
  if (app.needsInstall && !names.has('node_modules')) {
    steps = app.installsAlone
      ? [`COPY ${inputs.join(' ')} ./`, install, ...steps]
      : [...steps, install];
  }
  if (app.hasBuild) steps.push('RUN npm run build');
  return dockerfileOf(NODE_IMAGE, ['ENV NODE_ENV=production', ...steps], cmd);
}

function pythonDockerfileOf(folder: Folder): string {
  const { names } = folder;
  const main = PYTHON_MAINS.find((name) => names.has(name));
  const cmd = webCommandOf(folder) ?? (main ? ['python3', main] : undefined);
  if (!cmd) {
    throw refusal(`nothing says how to start it. Add a Procfile, or ${PYTHON_MAINS.join(' or ')}.`);
  }
  const wheels = WHEEL_FOLDERS.find((name) => names.has(name));
  const pip =
    'RUN --mount=type=cache,target=/root/.cache/pip pip install --root-user-action=ignore';
  const install = wheels ? `${pip} --no-index --find-links ${wheels}` : pip;
  const steps = ['ENV PYTHONUNBUFFERED=1', 'COPY . .'];
  if (names.has('requirements.txt')) steps.push(`${install} -r requirements.txt`);
  else if (names.has('pyproject.toml')) steps.push(`${install} .`);
  return dockerfileOf(PYTHON_IMAGE, steps, cmd);
}

export function generateDockerfile(folder: Folder): string {
  if (folder.packageJson !== undefined) return nodeDockerfileOf(folder, folder.packageJson);
  const pythonFiles = ['requirements.txt', 'pyproject.toml', ...PYTHON_MAINS];
  if (pythonFiles.some((name) => folder.names.has(name))) return pythonDockerfileOf(folder);
  throw refusal(`none of package.json, ${pythonFiles.join(', ')} to make one from.`);
}
