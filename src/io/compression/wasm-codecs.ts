import { messageOf } from "../../errors";

/** The compressors that are WebAssembly. They load asynchronously and set globals, so they run aside. */

interface Bzip2 {
  init(): Promise<void>;
  compress(bytes: Uint8Array, level: number, room: number): Uint8Array;
  decompress(bytes: Uint8Array, room: number): Uint8Array;
}

/** A block holds 900 kB after runs have been shortened, and a run of 255 bytes is shortened to 5. */
const ROOM_FOR_BLOCK = [2 ** 20, 2 ** 22, 900_000 * 52];
const BZIP2_PACKAGE = "bzip2-wasm";

let loaded: Promise<Bzip2> | undefined;

async function loadBzip2(): Promise<Bzip2> {
  const codec = new ((await import(BZIP2_PACKAGE)) as { default: new () => Bzip2 }).default();
  await codec.init();
  return codec;
}

export async function bzip(bytes: Uint8Array): Promise<Uint8Array> {
  return (await (loaded ??= loadBzip2())).compress(bytes, 9, Math.ceil(bytes.length * 1.02) + 1024);
}

/** Unpacks a stream of one block. Nothing if it is damaged. */
export async function bunzip(stream: Uint8Array): Promise<Uint8Array | undefined> {
  const codec = await (loaded ??= loadBzip2());
  for (const room of ROOM_FOR_BLOCK) {
    try {
      return codec.decompress(stream, room);
    } catch (thrown) {
      if (/^BZ_(DATA_ERROR|UNEXPECTED_EOF)/.test(messageOf(thrown))) return undefined;
      if (!messageOf(thrown).startsWith("BZ_OUTBUFF_FULL")) throw thrown;
    }
  }
  return undefined;
}

export async function zstd(bytes: Uint8Array): Promise<Uint8Array> {
  const { Zstd } = await import("@hpcc-js/wasm-zstd");
  return (await Zstd.load()).compress(bytes, 3);
}
