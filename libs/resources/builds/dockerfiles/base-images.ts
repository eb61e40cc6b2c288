// Finds the images that a Dockerfile needs. Buildah never pulls, so one that is missed here only
// fails the build.
import { Arg, Copy, DockerfileParser, From, Keyword, Run } from 'dockerfile-ast';
import type { Instruction } from 'dockerfile-ast';
import { ApiError, quote } from '#platform';
import { IMAGE } from '#resources/instances';

const MAX_BASES = 16;
const KEYWORDS = new Set<string>(Object.values(Keyword));
const VARIABLE = /\$(?:(\w+)|\{(\w+)(?:(:?[-+])([^}]*))?\})/g;

type Variables = Map<string, string>;

interface Stage {
  name?: string;
  /** The stages and images that it starts from or copies from. The first is its `FROM`. */
  sources: { ref: string; line: number }[];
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

function refsIn(instruction: Instruction): (string | null | undefined)[] {
  if (instruction instanceof From) return [instruction.getImage() ?? ''];
  if (!(instruction instanceof Copy || instruction instanceof Run)) return [];
  return instruction
    .getFlags()
    .map((flag) => (flag.getName() === 'from' ? flag : flag.getOption('from'))?.getValue());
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
    for (const ref of refsIn(instruction)) {
      if (typeof ref === 'string')
        stages.at(-1)?.sources.push({ ref: expand(ref, variables), line });
    }
  }
  return stages;
}

/** The images of the target stage, or of the last one, and of the stages that it needs. */
export function baseImagesOf(dockerfile: string, args: Record<string, string>, target?: string) {
  const stages = stagesOf(dockerfile, new Map(Object.entries(args)));
  if (stages.length === 0) throw refusal('has no FROM.');
  const last = target ? stages.find(({ name }) => name === target.toLowerCase()) : stages.at(-1);
  if (!last) throw refusal(`has no stage ${quote(target ?? '')}.`);

  const images = new Set<string>();
  // A set's iteration also visits what is added meanwhile.
  const needed = new Set([last]);
  for (const stage of needed) {
    const earlier = stages.slice(0, stages.indexOf(stage));
    for (const { ref, line } of stage.sources) {
      const source = earlier.findLast(
        ({ name }, at) => name === ref.toLowerCase() || `${at}` === ref,
      );
      if (source) needed.add(source);
      else if (IMAGE.test.test(ref)) images.add(ref);
      else throw refusal(`names ${quote(ref)}, which is neither a stage nor ${IMAGE.means}.`, line);
    }
  }
  images.delete('scratch');
  if (images.size > MAX_BASES) throw refusal(`needs over ${MAX_BASES} images.`);
  return [...images];
}
