import type * as fzstd from "fzstd";
import { messageOf } from "../../errors";
import { asBuffer, callAside } from "../aside/call-aside";
import { BadArchive, type Codec, inBites, inPieces } from "./codec";

/** Four bytes can stand for 128 KiB. */
const BITE = 1024;

export const zstd: Codec = {
  name: "zstd",
  extensions: [".zst", ".zstd"],
  hadoopClass: "ZStandardCodec",

  *decompress(chunks) {
    const unpacked: Buffer[] = [];
    const stream = new (require("fzstd") as typeof fzstd).Decompress(bytes => unpacked.push(asBuffer(bytes)));
    const push = (bite: Buffer, last: boolean): Buffer[] => {
      try {
        stream.push(bite, last);
      } catch (thrown) {
        throw new BadArchive(messageOf(thrown));
      }
      return unpacked.splice(0).filter(chunk => chunk.length > 0);
    };
    let waiting: Buffer | undefined;
    for (const bite of inBites(chunks, BITE)) {
      if (waiting) yield* push(waiting, false);
      waiting = bite;
    }
    if (waiting) yield* push(waiting, true);
  },

  compressor: write => inPieces(2 ** 21, piece => callAside("zstd", new Uint8Array(piece)), write),
};
