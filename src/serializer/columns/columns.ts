/**
 * The column encoding of a batch of rows. A column starts with one of these bytes. Tuples and records become one
 * column for each member, so a batch of `[string, number]` is one long string and two typed arrays.
 */
export const enum Column {
  Int32,
  Float64,
  String,
  Boolean,
  Null,
  Undefined,
  BigInt,
  Date,
  /** Arrays of one short length: the length, then a column for each position. */
  Tuple,
  /** Other arrays: their lengths, then one column of all their items. */
  List,
  /** Objects of one shape: the prototype, the field names, then a column for each field. */
  Record,
  /** Values of several kinds: which group each is in, then a column for each group. */
  Mixed,
  /** Anything else, in the general encoding. */
  General,
  /** The column that follows, with each of its objects frozen. */
  Frozen,
  /** One object that stands in every row, in the general encoding. */
  Constant,
  /** The column that follows, with a Set made of each of its arrays. */
  Set,
  /** The same, for arrays of keys and values in pairs. */
  Map,
  /** The column of pairs that follows, each an array and the fields that it has besides, as a match has `index`. */
  Labelled,
}

/** The general encoding, which also knows how to serialise classes and functions. */
export interface GeneralCodec {
  open(): GeneralWriter;
  decode(bytes: Uint8Array): unknown[];
  /** The encoded prototype, or nothing if its instances need the general encoding. */
  encodePrototype(prototype: object): Uint8Array | undefined;
  /** The instances that a prototype's class holds in static fields. They keep their identity. */
  constantsOf(prototype: object): object[];
}

/** Encodes each row as it is when it is added. */
export interface GeneralWriter {
  add(row: unknown): void;
  /** About how many bytes of heap the rows take while they are decoded. */
  readonly weight: number;
  finish(): Uint8Array;
}
