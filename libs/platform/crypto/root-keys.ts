import { randomBytes } from 'node:crypto';
import { KEY_BYTES, Sealer } from './sealer.js';

/**
 * A value of generation 0 is exactly what `Sealer` produced. Any other value starts with this byte
 * and its generation.
 */
const GENERATION_MARKER = 2;
export const PREFIX_BYTES = 5;

export function prefixOf(generation: number): Buffer {
  const prefix = Buffer.alloc(PREFIX_BYTES, GENERATION_MARKER);
  prefix.writeUInt32BE(generation, 1);
  return prefix;
}

export const generationOf = (sealed: Buffer): number =>
  sealed[0] === GENERATION_MARKER ? sealed.readUInt32BE(1) : 0;

/**
 * The keys beneath the master key, one for each generation. Generation 0 is the installation's
 * first master key, with which earlier releases sealed. Each rotation adds a key and none is ever
 * dropped, so a process that learns of a rotation late still writes values that the others can
 * read.
 */
export class RootKeys {
  private readonly sealers: Sealer[];

  /** @param keys are in base64, which is also the form in which they are sealed. */
  constructor(readonly keys: readonly string[]) {
    this.sealers = keys.map((key) => new Sealer(Buffer.from(key, 'base64')));
  }

  get latest(): number {
    return this.keys.length - 1;
  }

  withNewGeneration(): RootKeys {
    return new RootKeys([...this.keys, randomBytes(KEY_BYTES).toString('base64')]);
  }

  seal(value: unknown, context: string, generation = this.latest): Buffer {
    const sealed = this.at(generation).seal(value, context);
    return generation === 0 ? sealed : Buffer.concat([prefixOf(generation), sealed]);
  }

  open(sealed: Buffer, context: string): unknown {
    const generation = generationOf(sealed);
    return this.at(generation).open(sealed.subarray(generation && PREFIX_BYTES), context);
  }

  digest(text: string, generation = this.latest): string {
    return this.at(generation).digest(text);
  }

  private at(generation: number): Sealer {
    const sealer = this.sealers[generation];
    if (!sealer) throw new Error(`The keyring has no generation ${generation}`);
    return sealer;
  }
}
