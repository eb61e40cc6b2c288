import { createCipheriv, createDecipheriv, randomBytes } from 'node:crypto';
import { DamagedBlob } from '../blobs/parted-blobs.js';
import { deriveKey } from './sealer.js';

// An encrypted stream is a format byte, a salt from which the stream's own key is derived, and
// frames of ciphertext and tag. Only the last frame is short, and it may be empty. The nonce holds
// a frame's number and whether it is the last, so frames cannot be moved, dropped or added.
const FORMAT = 1;
const HEADER_BYTES = 1 + 32;
const FRAME_BYTES = 256 * 1024;
const TAG_BYTES = 16;

const keyOf = (key: Buffer, header: Buffer) => deriveKey(key, `stream ${header.toString('hex')}`);

function nonceOf(frame: number, isLast: boolean): Buffer {
  const nonce = Buffer.alloc(12);
  nonce.writeBigUInt64BE(BigInt(frame));
  nonce[11] = Number(isLast);
  return nonce;
}

export async function* encryptStream(key: Buffer, chunks: AsyncIterable<Buffer>) {
  const header = randomBytes(HEADER_BYTES).fill(FORMAT, 0, 1);
  const streamKey = keyOf(key, header);
  yield header;
  let frame = 0;
  for await (const plain of piecesOf(chunks, FRAME_BYTES)) {
    const nonce = nonceOf(frame++, plain.length < FRAME_BYTES);
    const cipher = createCipheriv('aes-256-gcm', streamKey, nonce);
    yield Buffer.concat([cipher.update(plain), cipher.final(), cipher.getAuthTag()]);
  }
}

export async function* decryptStream(key: Buffer, chunks: AsyncIterable<Buffer>) {
  let streamKey: Buffer | undefined;
  let frame = 0;
  for await (const piece of piecesOf(chunks, FRAME_BYTES + TAG_BYTES, HEADER_BYTES)) {
    if (piece.length < (streamKey ? TAG_BYTES : HEADER_BYTES)) {
      throw new DamagedBlob('it is cut short');
    }
    if (streamKey) yield openFrame(streamKey, frame++, piece);
    else if (piece[0] === FORMAT) streamKey = keyOf(key, piece);
    else throw new DamagedBlob('it is not in the encrypted format');
  }
}

function openFrame(streamKey: Buffer, frame: number, piece: Buffer): Buffer {
  const body = piece.subarray(0, -TAG_BYTES);
  const nonce = nonceOf(frame, body.length < FRAME_BYTES);
  const cipher = createDecipheriv('aes-256-gcm', streamKey, nonce, { authTagLength: TAG_BYTES });
  const plain = cipher.setAuthTag(piece.subarray(-TAG_BYTES)).update(body);
  try {
    cipher.final();
  } catch (cause) {
    throw new DamagedBlob(`encrypted frame ${frame + 1} is not as it was written`, { cause });
  }
  return plain;
}

/**
 * Yields full pieces, and then one short piece. Each piece is a view of one buffer, and is valid
 * only until the next.
 */
async function* piecesOf(chunks: AsyncIterable<Buffer>, bytes: number, firstBytes = bytes) {
  const piece = Buffer.allocUnsafe(bytes);
  let filled = 0;
  let pieceBytes = firstBytes;
  for await (let chunk of chunks) {
    while (chunk.length > 0) {
      const copied = chunk.copy(piece, filled, 0, pieceBytes - filled);
      chunk = chunk.subarray(copied);
      filled += copied;
      if (filled < pieceBytes) break;
      yield piece.subarray(0, pieceBytes);
      filled = 0;
      pieceBytes = bytes;
    }
  }
  yield piece.subarray(0, filled);
}
