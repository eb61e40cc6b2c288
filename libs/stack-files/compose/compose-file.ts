import type { Path } from '#text';
import type { ExistingStack, Folder, ProjectOptions } from '../project.js';
import type { Node } from './node.js';

export interface ComposeFile {
  folder: Folder;
  file: string;
  /** With its variables replaced. */
  root: Node;
  options: ProjectOptions;
  stack?: ExistingStack;
}

/** Whether the stack has a resource that the file calls `name`. Its data must not be left behind. */
export function hasAlready({ stack }: ComposeFile, kind: string, name: string): boolean {
  const names = [name, `${stack?.name}-${name}`].map((it) => it.toLowerCase());
  return (
    stack?.resources.some((it) => it.kind === kind && names.includes(it.name.toLowerCase())) ??
    false
  );
}

/** One document of the stack that a Compose file becomes. */
export interface Resource {
  /** A user's text in here has its `${` escaped only at the end. */
  fields: Record<string, unknown>;
  /** What it was made from. */
  node: Node;
  /** Where its fields come from, if not from `node` itself. */
  origins?: Record<string, Path>;
  /** It gets the stack's address. */
  isFront?: boolean;
}
