import type * as snappyjs from "snappyjs";
import { messageOf } from "../../errors";
import { ByteCursor, CutOff, int32Bytes } from "../byte-cursor";
import { BadArchive, type Codec, inPieces } from "./codec";

/** Snappy in Hadoop's framing: a block is its unpacked length, then pieces that each start with their own length. */

/** Hadoop's reader has 256 KiB for a piece, packed or not. */
const PIECE = 128 * 1024;
const LARGEST_BLOCK = 2 ** 28;

const load = (): typeof snappyjs => require("snappyjs") as typeof snappyjs;

function unpackPiece(input: ByteCursor, room: number): Buffer {
  const piece = input.bytes(input.int32());
  try {
    return load().uncompress(piece, room);
  } catch (thrown) {
    throw new BadArchive(messageOf(thrown));
  }
}

export const snappy: Codec = {
  name: "snappy",
  extensions: [".snappy"],
  hadoopClass: "SnappyCodec",

  *decompress(chunks) {
    const input = new ByteCursor(chunks);
    try {
      while (!input.atEnd()) {
        let left = input.int32();
        if (left < 0 || left > LARGEST_BLOCK) throw new BadArchive("it is not in Hadoop's framing");
        while (left > 0) {
          const piece = unpackPiece(input, left);
          left -= piece.length;
          yield piece;
        }
      }
    } catch (thrown) {
      throw thrown instanceof CutOff ? new BadArchive("unexpected end of file") : thrown;
    } finally {
      input.close();
    }
  },

  compressor: write => inPieces(PIECE, packBlock, write),
};

function packBlock(piece: Buffer): Buffer {
  if (piece.length === 0) return int32Bytes(0);
  const packed = load().compress(piece);
  return Buffer.concat([int32Bytes(piece.length), int32Bytes(packed.length), packed]);
}
