import { setImmediate as nextTurn } from 'node:timers/promises';
import sax from 'sax';
import { messageOf } from '#platform';
import { StorageError } from '../storage-error.js';

const NAMESPACE = 'http://s3.amazonaws.com/doc/2006-03-01/';
export const PROLOG = '<?xml version="1.0" encoding="UTF-8"?>\n';
const MAX_DEPTH = 8;
/** Enough for the greatest number of parts, each with its number, its ETag and its checksums. */
const MAX_ELEMENTS = 80_000;
const SLICE_LENGTH = 16_384;

/** A list repeats its element, and what is undefined is left out. */
export type Xml = string | number | boolean | Date | undefined | Xml[] | { [name: string]: Xml };

const escaped = (text: string) =>
  text.replace(/[&<>"]|[^ -\uFFFD]/g, (mark) => `&#${mark.charCodeAt(0)};`);

function element(name: string, value: Xml, attributes = ''): string {
  if (value === undefined) return '';
  if (Array.isArray(value)) return value.map((item) => element(name, item)).join('');
  let inner: string;
  if (value instanceof Date) inner = value.toISOString();
  else if (typeof value !== 'object') inner = escaped(String(value));
  else
    inner = Object.entries(value)
      .map((field) => element(...field))
      .join('');
  return `<${name}${attributes}>${inner}</${name}>`;
}

export const writeXml = (root: string, content: Xml): string =>
  element(root, content, root === 'Error' ? '' : ` xmlns="${NAMESPACE}"`);

export class XmlElement {
  text = '';
  readonly children: XmlElement[] = [];

  constructor(readonly name: string) {}

  all(name: string): XmlElement[] {
    return this.children.filter((child) => child.name === name);
  }

  textOf(name: string): string | undefined {
    return this.all(name)[0]?.text;
  }
}

/** Text is kept exactly, since it may be a key. No entity that a document declares is expanded. */
export async function readXml(bytes: Buffer, rootName: string): Promise<XmlElement> {
  const document = new XmlElement('');
  const open = [document];
  const parser = sax.parser(true);
  let elements = 0;
  parser.onopentag = ({ name }) => {
    if (++elements > MAX_ELEMENTS) throw new Error(`It has over ${MAX_ELEMENTS} elements`);
    const child = new XmlElement(name);
    open.at(-1)?.children.push(child);
    if (open.push(child) > MAX_DEPTH) throw new Error('It is nested too deeply');
  };
  parser.onclosetag = () => open.pop();
  parser.ontext = parser.oncdata = (text) => {
    (open.at(-1) ?? document).text += text;
  };
  parser.onerror = (error) => {
    throw error;
  };
  try {
    const text = bytes.toString();
    for (let at = 0; at < text.length; at += SLICE_LENGTH) {
      parser.write(text.slice(at, at + SLICE_LENGTH));
      await nextTurn();
    }
    parser.close();
  } catch (error) {
    const why = messageOf(error).replace(/\n.*/s, '').slice(0, 200);
    throw new StorageError('MalformedXML', `The body is not XML: ${why}.`);
  }
  const [root] = document.all(rootName);
  if (root) return root;
  throw new StorageError('MalformedXML', `The body must be an XML document of ${rootName}.`);
}
