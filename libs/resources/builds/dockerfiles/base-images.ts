// Finds the images that a Dockerfile needs, and renames them. Buildah never pulls, so one that is
// missed here only fails the build.
import { Add, Arg, Copy, DockerfileParser, From, Keyword, Run } from 'dockerfile-ast';
import type { Instruction } from 'dockerfile-ast';
import { ApiError, quote } from '#platform';
import { IMAGE } from '#resources/instances';

const MAX_BASES = 16;
const KEYWORDS = new Set<string>(Object.values(Keyword));
const VARIABLE = /\$(?:(\w+)|\{(\w+)(?:(:?[-+])([^}]*))?\})/g;

type Variables = Map<string, string>;

type Range = ReturnType<Instruction['getRange']>;

/** A place that names a stage or an image. Its variables are filled in. */
interface Source {
  ref: string;
  range: Range;
}

interface Stage {
  name?: string;
  /** What it starts from or copies from. The first is its `FROM`. */
  sources: Source[];
}

export interface StageChoice {
  args: Record<string, string>;
  target?: string;
}

const refusal = (fault: string, line?: number) =>
  new ApiError('INVALID_INPUT', `${line ? `Line ${line} of the` : 'The'} Dockerfile ${fault}`);

const unquoted = (text: string) => text.replace(/^(["'])(.*)\1$/, '$2');

function expand(text: string, variables: Variables): string {
  const replace = (_: string, bare?: string, braced = '', operator = '', word = '') => {
    const value = variables.get(bare ?? braced);
    const isSet = operator.startsWith(':') ? Boolean(value) : value !== undefined;
    if (operator.endsWith('+')) return isSet ? word : '';
    return operator && !isSet ? word : (value ?? '');
  };
  return unquoted(text).replace(VARIABLE, replace);
}

function sourcesIn(instruction: Instruction): Source[] {
  if (instruction instanceof From) {
    const range = instruction.getImageRange() ?? instruction.getRange();
    return [{ ref: instruction.getImage() ?? '', range }];
  }
  if (!(instruction instanceof Copy || instruction instanceof Run)) return [];
  return instruction.getFlags().flatMap((flag) => {
    const from = flag.getName() === 'from' ? flag : flag.getOption('from');
    const [ref, range] = [from?.getValue(), from?.getValueRange()];
    return typeof ref === 'string' && range ? { ref, range } : [];
  });
}

function stagesOf(dockerfile: string, args: Variables): Stage[] {
  const stages: Stage[] = [];
  const globals: Variables = new Map();
  let variables = globals;
  for (const instruction of DockerfileParser.parse(dockerfile).getInstructions()) {
    const line = instruction.getRange().start.line + 1;
    if (!KEYWORDS.has(instruction.getKeyword())) {
      throw refusal(`has the unknown instruction ${quote(instruction.getInstruction())}.`, line);
    }
    if (instruction instanceof From) {
      stages.push({ name: instruction.getBuildStage()?.toLowerCase(), sources: [] });
      variables = new Map(globals);
    } else if (instruction instanceof Arg) {
      for (const property of instruction.getProperties()) {
        const name = property.getName();
        const byDefault = property.getValue();
        const value = args.get(name) ?? (byDefault === null ? null : expand(byDefault, variables));
        if (value !== null) variables.set(name, value);
      }
    } else if (stages.length === 0) throw refusal('comes before any FROM.', line);
    for (const { ref, range } of sourcesIn(instruction)) {
      stages.at(-1)?.sources.push({ ref: expand(ref, variables), range });
    }
  }
  return stages;
}

/** Where the target stage, or the last one, and the stages that it needs name an image. */
function imageSourcesOf(dockerfile: string, { args, target }: StageChoice): Source[] {
  const stages = stagesOf(dockerfile, new Map(Object.entries(args)));
  if (stages.length === 0) throw refusal('has no FROM.');
  const last = target ? stages.find(({ name }) => name === target.toLowerCase()) : stages.at(-1);
  if (!last) throw refusal(`has no stage ${quote(target ?? '')}.`);

  const images: Source[] = [];
  // A set's iteration also visits what is added meanwhile.
  const needed = new Set([last]);
  for (const stage of needed) {
    const earlier = stages.slice(0, stages.indexOf(stage));
    for (const { ref, range } of stage.sources) {
      const line = range.start.line + 1;
      const source = earlier.findLast(
        ({ name }, at) => name === ref.toLowerCase() || `${at}` === ref,
      );
      if (source) needed.add(source);
      else if (IMAGE.test.test(ref)) images.push({ ref, range });
      else throw refusal(`names ${quote(ref)}, which is neither a stage nor ${IMAGE.means}.`, line);
    }
  }
  return images.filter(({ ref }) => ref !== 'scratch');
}

export function baseImagesOf(dockerfile: string, choice: StageChoice): string[] {
  const images = new Set(imageSourcesOf(dockerfile, choice).map(({ ref }) => ref));
  if (images.size > MAX_BASES) throw refusal(`needs over ${MAX_BASES} images.`);
  return [...images];
}

/** Buildah refuses `--link`, which changes only how BuildKit caches a layer. */
const linkFlagsOf = (dockerfile: string) =>
  DockerfileParser.parse(dockerfile)
    .getInstructions()
    .flatMap((it) => (it instanceof Copy || it instanceof Add ? it.getFlags() : []))
    .filter((flag) => flag.getName() === 'link');

/** The Dockerfile as buildah is to read it, in which each image has the name of its unpacked base. */
export function withBaseNames(
  dockerfile: string,
  choice: StageChoice,
  names: Map<string, string>,
): string {
  const lineStarts = [0, ...[...dockerfile.matchAll(/\n/g)].map(({ index }) => index + 1)];
  const offsetOf = ({ line, character }: Range['start']) => (lineStarts[line] ?? 0) + character;
  const edits = [
    ...imageSourcesOf(dockerfile, choice).map(({ ref, range }) => ({
      range,
      text: names.get(ref) ?? ref,
    })),
    ...linkFlagsOf(dockerfile).map((flag) => ({ range: flag.getRange(), text: '' })),
  ];
  return edits
    .sort((one, other) => offsetOf(other.range.start) - offsetOf(one.range.start))
    .reduce(
      (whole, { range, text }) =>
        whole.slice(0, offsetOf(range.start)) + text + whole.slice(offsetOf(range.end)),
      dockerfile,
    );
}
