const byteOf = (character: string) => character.charCodeAt(0);
const QUOTE = byteOf('"');
const BACKSLASH = byteOf('\\');
const OPEN_LIST = byteOf('[');
const CLOSE_LIST = byteOf(']');
const OPEN_OBJECT = byteOf('{');
const CLOSE_OBJECT = byteOf('}');

/** Finds where the objects of a JSON array begin and end, as its bytes arrive. */
class Splitter {
  isComplete = false;
  private depth = 0;
  private isInString = false;
  private isEscaped = false;
  /** The part of the current object that came in earlier chunks. */
  private partial: Buffer[] = [];

  /** Returns the objects that end in `chunk`. */
  split(chunk: Buffer): Buffer[] {
    const objects: Buffer[] = [];
    let start = 0;
    for (let at = 0; at < chunk.length; at++) {
      const byte = chunk[at];
      if (this.isInString) {
        this.isInString = this.isEscaped || byte !== QUOTE;
        this.isEscaped = !this.isEscaped && byte === BACKSLASH;
      } else if (byte === QUOTE) this.isInString = true;
      else if (byte === OPEN_OBJECT || byte === OPEN_LIST) {
        if (++this.depth === 2) start = at;
      } else if (byte === CLOSE_OBJECT || byte === CLOSE_LIST) {
        this.isComplete = --this.depth === 0 && byte === CLOSE_LIST;
        if (this.depth !== 1) continue;
        objects.push(Buffer.concat([...this.partial.splice(0), chunk.subarray(start, at + 1)]));
      }
    }
    if (this.depth > 1) this.partial.push(chunk.subarray(start));
    return objects;
  }
}

/**
 * Reads a JSON array of objects one at a time. Parsed whole, the list of a host's containers takes
 * about 8 MB for each thousand.
 */
export async function* parseJsonArray<Item>(chunks: AsyncIterable<Buffer>): AsyncGenerator<Item> {
  const splitter = new Splitter();
  for await (const chunk of chunks) {
    for (const bytes of splitter.split(chunk)) yield JSON.parse(bytes.toString()) as Item;
  }
  if (!splitter.isComplete) throw new Error("Docker's listing ended early");
}
