import { InvalidValue, isRecord, suggestion } from '#text';
import type { Path } from '#text';

export interface Finding {
  path: Path;
  message: string;
}

/** What a Compose file asks for and does not get. */
export class Findings {
  /** The application is likely to work without these. */
  ignored: Finding[] = [];
  /** It is unlikely to work without these. */
  unsupported: Finding[] = [];
  readonly invalid: Finding[] = [];

  /** Drops what was found below `parent`. */
  forget(parent: Path): void {
    const isElsewhere = ({ path }: Finding) => parent.some((step, at) => path[at] !== step);
    this.ignored = this.ignored.filter(isElsewhere);
    this.unsupported = this.unsupported.filter(isElsewhere);
  }

  /** Records the `InvalidValue` that `read` may throw, so that one run finds every service's. */
  async collecting<T>(read: () => T | Promise<T>): Promise<T[]> {
    try {
      return [await read()];
    } catch (error) {
      if (!(error instanceof InvalidValue)) throw error;
      this.invalid.push({ path: error.path, message: error.message });
      return [];
    }
  }
}

/** A value of a Compose file, with its place. It remembers which of its keys have been read. */
export class Node {
  private readonly asked = new Set<string>();

  constructor(
    readonly value: unknown,
    readonly path: Path,
    private readonly findings: Findings,
  ) {}

  get isSet(): boolean {
    return this.value !== undefined && this.value !== null;
  }

  get isMap(): boolean {
    return isRecord(this.value);
  }

  get isList(): boolean {
    return Array.isArray(this.value);
  }

  at(key: string): Node {
    this.asked.add(key);
    const map = this.map();
    const value = Object.hasOwn(map, key) ? map[key] : undefined;
    return new Node(value, [...this.path, key], this.findings);
  }

  entries(): [string, Node][] {
    return Object.keys(this.map()).map((key) => [key, this.at(key)]);
  }

  /** A single value counts as a list of one. */
  items(): Node[] {
    if (!Array.isArray(this.value)) return this.isSet ? [this] : [];
    return this.value.map((it, at) => new Node(it, [...this.path, at], this.findings));
  }

  text(): string {
    if (!this.isSet) this.refuse('is required');
    if (typeof this.value === 'object') this.refuse('must be one value, not a list or a map');
    return `${this.value as string | number | boolean}`;
  }

  optionalText(): string | undefined {
    return this.isSet ? this.text() : undefined;
  }

  /** A map, or a list of `NAME=value`. A name alone has no value. */
  pairs(): [string, string | undefined][] {
    if (!this.isList) return this.entries().map(([name, it]) => [name, it.optionalText()]);
    return this.items().map((item) => {
      const [, name = '', value] = /^([^=]*)(?:=(.*))?$/s.exec(item.text()) ?? [];
      return [name.trim(), value];
    });
  }

  refuse(fault: string): never {
    throw new InvalidValue(this.path, fault);
  }

  ignore(why: string): void {
    if (this.isSet) this.findings.ignored.push({ path: this.path, message: why });
  }

  unsupported(why: string): void {
    if (this.isSet) this.findings.unsupported.push({ path: this.path, message: why });
  }

  /** Reports every key that nothing has read, so that none is dropped in silence. */
  reportUnread(harmless: Record<string, string> = {}): void {
    const known = [...this.asked];
    for (const key of Object.keys(this.map())) {
      if (known.includes(key) || key.startsWith('x-')) continue;
      const why = Object.hasOwn(harmless, key) && harmless[key];
      if (why) this.at(key).ignore(`is ignored: ${why}`);
      else this.at(key).unsupported(`is not supported.${suggestion(key, known)}`);
    }
  }

  private map(): Record<string, unknown> {
    if (isRecord(this.value)) return this.value;
    return this.isSet ? this.refuse('must be a map of names and values') : {};
  }
}
