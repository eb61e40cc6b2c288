// Checks for the faults in a YAML document that the parser accepts, or takes too long to find.
import { isAlias, isMap, isNode, isScalar, isSeq } from 'yaml';
import type { Node, YAMLMap } from 'yaml';
import { findScalarMistake } from '#text';

/** The most values that a document may have after its aliases are expanded. */
const MAX_VALUES = 100_000;

type Refuse = (node: Node, why: string) => never;

function assertKeysDiffer({ items }: YAMLMap, refuse: Refuse): void {
  const seen = new Set<unknown>();
  for (const { key } of items) {
    if (!isScalar(key)) continue;
    if (seen.has(key.value)) refuse(key, 'duplicate key');
    seen.add(key.value);
  }
}

export function assertValidYaml(root: unknown, refuse: Refuse): void {
  /** How many values each anchor stands for. Undefined while that is being counted. */
  const sizes = new Map<string, number | undefined>();

  const sizeOf = (node: unknown): number => {
    if (!isNode(node)) return 1;
    if (isAlias(node)) {
      const why = sizes.has(node.source) ? 'an alias within its own anchor' : 'unknown alias';
      return sizes.get(node.source) ?? refuse(node, why);
    }
    const mistake = isScalar(node) && findScalarMistake(node);
    if (mistake) refuse(node, mistake);
    if (isMap(node)) assertKeysDiffer(node, refuse);

    if (node.anchor) sizes.set(node.anchor, undefined);
    let size = 1;
    for (const item of isSeq(node) ? node.items : []) size += sizeOf(item);
    for (const { key, value } of isMap(node) ? node.items : []) {
      size += sizeOf(key) + sizeOf(value);
    }
    if (size > MAX_VALUES) refuse(node, `over ${MAX_VALUES} values`);
    if (node.anchor) sizes.set(node.anchor, size);
    return size;
  };
  sizeOf(root);
}
