import { BYTES_PER_MB } from '#platform';
import { StorageError } from '../storage-error.js';
import { UploadPart } from '../uploads/upload.entity.js';
import { checksumElement } from './action.js';
import { XmlElement } from './xml.js';

const MIN_PART_BYTES = 5 * BYTES_PER_MB;

/** The stored parts that a CompleteMultipartUpload names. Throws unless they can form an object. */
export function chosenParts(elements: XmlElement[], stored: UploadPart[]): UploadPart[] {
  if (elements.length === 0)
    throw new StorageError('MalformedXML', 'The request must name at least one part.');
  const byNumber = new Map(stored.map((part) => [part.number, part]));
  const named = elements.map((element) => ({
    element,
    number: Number(element.textOf('PartNumber')),
  }));
  if (named.some(({ number }, index) => number <= (named[index - 1]?.number ?? -Infinity))) {
    throw new StorageError('InvalidPartOrder', 'The parts must be in the order of their numbers.');
  }

  return named.map(({ element, number }, index) => {
    const part = byNumber.get(number);
    if (!part || !describes(element, part)) {
      throw new StorageError(
        'InvalidPart',
        `There is no part ${number} with that ETag and checksum.`,
      );
    }
    const { sizeBytes } = part.content;
    if (sizeBytes >= MIN_PART_BYTES || index === named.length - 1) return part;
    const message = `Part ${number} has ${sizeBytes} bytes, and all but the last need ${MIN_PART_BYTES}.`;
    throw new StorageError('EntityTooSmall', message);
  });
}

/** The element must have the part's ETag. It may leave out the part's checksum. */
function describes(element: XmlElement, { content }: UploadPart): boolean {
  const etag = element.textOf('ETag')?.replaceAll('"', '').trim();
  const checksums = Object.entries(checksumElement(content.checksum));
  return (
    etag === content.etag &&
    checksums.every(([name, value]) => (element.textOf(name) ?? value) === value)
  );
}
