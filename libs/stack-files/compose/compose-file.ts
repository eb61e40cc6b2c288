import type { Path } from '#text';
import type { Folder, ProjectOptions } from '../project.js';
import type { Node } from './node.js';

export interface ComposeFile {
  folder: Folder;
  file: string;
  /** With its variables replaced. */
  root: Node;
  options: ProjectOptions;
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
