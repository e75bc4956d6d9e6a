// Corrigo for JavaScript. Arguments are never changed, and misuse throws a CorrigoError.

/** Bytes for a field of up to 256 elements, and otherwise 16-bit symbols. */
export type Symbols = Uint8Array | Uint16Array;
/** A Uint8Array that owns its buffer, as Blob and fetch want. It is spelt so that every version of TypeScript reads it. */
export type Bytes = ReturnType<typeof Uint8Array.of>;
export type Shorts = ReturnType<typeof Uint16Array.of>;
export type Integers = readonly number[] | Uint8Array | Uint8ClampedArray | Uint16Array | Uint32Array | Int32Array;
/** Where the symbols are bytes, a plain buffer will do as well. */
export type Data = Integers | ArrayBufferLike | DataView;
/** A value for each bit, positive for 0. Doubles are rounded to single precision, and must be within its range. */
export type SoftBits = readonly number[] | Int8Array | Float32Array | Float64Array;

/** The standards whose fields have more than 256 elements. That of "leopard" depends on its size. */
type WideStandard = "kp4" | "kr4" | "aztec-10" | "aztec-12" | "pdf417" | "micropdf417" | "reed-solomon-simd";
type SymbolsOfStandard<Name extends string> = string extends Name ? Bytes | Shorts
  : Lowercase<Name> extends "leopard" ? Bytes | Shorts
  : Lowercase<Name> extends WideStandard ? Shorts
  : Bytes;
type SymbolsOfBits<M extends number> = number extends M ? Bytes | Shorts : M extends 1 | 2 | 3 | 4 | 5 | 6 | 7 | 8 ? Bytes : Shorts;

export interface DecodedBatch<S extends Symbols = Symbols> {
  /** The words, end to end. One that failed is as it came. */
  words: S;
  /** For each word, how many symbols changed, or -1. */
  results: Int32Array;
  /** The indices of the words that could not be repaired. */
  failed: number[];
}

/** All n shards, of one length. One that is lost is null or undefined. */
export type Shards = readonly (Data | null | undefined)[];

export interface DecodedData<S extends Symbols = Symbols> {
  /** That of a failed word is as it came. */
  data: S;
  /** The whole input, repaired. */
  repaired: S;
  /** For each word, how many symbols changed, or -1. */
  results: Int32Array;
  /** The indices of the words that could not be repaired. */
  failed: number[];
}

export class CorrigoError extends Error {
  /** The C library's `CORRIGO_ERROR_...` number. */
  readonly status: number;
}

declare class Handle {
  protected constructor();
  /** Releases its memory now, and not when it is collected. */
  free(): void;
}

export const version: string;

/** The names that `ReedSolomon.standard` takes, each with a description. */
export function standards(): Record<string, string>;

declare const symbols: unique symbol;

/** `S` is the array that holds its elements. */
export class Field<S extends Symbols = Bytes | Shorts> extends Handle {
  /** Only for the compiler. */
  readonly [symbols]?: S;
  /** GF(2^m). `poly` has its top bit: 0x11d. */
  static binary<M extends number>(m: M, poly: number): Field<SymbolsOfBits<M>>;
  static prime(p: number): Field;
  /** GF(p^m). `poly` and the elements are numbers in base p. */
  static extension(p: number, m: number, poly: number): Field;
  readonly order: number;
}

/** `S` is the array that its calls return. It is known from a standard's name, or from the m of `Field.binary`. */
export class ReedSolomon<S extends Symbols = Bytes | Shorts> extends Handle {
  /** n and k shorten the code, or give its size where the standard leaves that open. */
  static standard<Name extends string>(name: Name, n?: number, k?: number): ReedSolomon<SymbolsOfStandard<Name>>;
  static cyclic<S extends Symbols>(field: Field<S>, n: number, k: number, firstRoot?: number, rootStep?: number): ReedSolomon<S>;
  readonly field: Field<S>;
  readonly n: number;
  readonly k: number;
  /** The most errors corrected. */
  readonly t: number;
  /** The same code, correcting fewer errors and detecting more. */
  withLimit(maxErrors: number): ReedSolomon<S>;
  /** The same code, whose data symbols are below 2^dataBits. No answer with a wider one is given. */
  withDataBits(dataBits: number): ReedSolomon<S>;
  encode(message: Data): S;
  /** The codeword and the positions that changed, or null if the word is uncorrectable. */
  decode(word: Data, erasures?: Integers): { word: S; positions: Uint32Array } | null;
  /** Any number of whole messages, end to end. */
  encodeBatch(messages: Data): S;
  /** Any number of whole words, end to end. It is much faster than a call for each. `erased` is not 0 at each erased symbol. */
  decodeBatch(words: Data, erased?: Data): DecodedBatch<S>;
  /** Data of any length, cut into words of which the last is shortened. */
  encodeStream(data: Data): S;
  /** `erasures` are offsets into the stream. */
  decodeStream(stream: Data, erasures?: Integers): DecodedData<S>;
  /** All n shards, from the k data shards. Shards are bytes; over GF(65536) their length is even. */
  encodeShards(data: readonly Data[]): Bytes[];
  /**
   * All n shards, with those that are lost or listed as `missing` made anew. It gives null if the shards that are
   * left disagree, which cannot show when exactly k are left. With fewer than k, it throws.
   */
  rebuildShards(shards: Shards, missing?: Integers): Bytes[] | null;
  /** The same, but it also finds and mends corrupt shards: those that `locateShards` names, or else each column with 2 × wrong + missing ≤ n − k. */
  repairShards(shards: Shards, missing?: Integers): { shards: Bytes[]; corrupt: number[] } | null;
  /** The indices of the corrupt shards, or null if they cannot be told, as when the set holds two versions of its data. */
  locateShards(shards: Shards, missing?: Integers): number[] | null;
}

/** A frame of several words, as a standard sends it. */
export class Framing extends Handle {
  /** A name such as "qr-5-q", "datamatrix-52x52" or "rs41". */
  static standard(name: string): Framing;
  readonly words: number;
  readonly dataLength: number;
  readonly frameLength: number;
  encode(data: Data): Bytes;
  decode(frame: Data, erasures?: Integers): DecodedData<Bytes>;
}

export interface SoftOptions {
  method?: "auto" | "ordered-statistics" | "erasure-trials" | "koetter-vardy";
  /** 1 to 9, each step about four times the work. The default is 5. */
  effort?: number;
  /** The default is 1e-6. */
  maxRisk?: number;
  /** The default, true, refuses a dead carrier or a preamble, and so the all-zero word. */
  guard?: boolean;
}

export type SoftDecoded<S extends Symbols = Bytes | Shorts> = S & {
  /** A bound on the chance that noise alone would fit a codeword so well. */
  readonly risk: number;
};

export class SoftDecoder<S extends Symbols = Bytes | Shorts> extends Handle {
  /** Each bit of a BCH word is a symbol. No risk is below 2^-(n - k), so a short code needs a high `maxRisk`. */
  constructor(code: ReedSolomon<S> | BCH, options?: SoftOptions);
  /** The same decoder with a guard, whether or not this one has one. */
  guarded(): SoftDecoder<S>;
  /** The codeword, from each symbol's bits, most significant first; or null if none is within `maxRisk`. */
  decode(bits: SoftBits): SoftDecoded<S> | null;
}

/** RM(1,m). Each call takes any number of words, packed least significant bit first. */
export class ReedMuller extends Handle {
  constructor(m: number);
  readonly n: number;
  readonly k: number;
  readonly t: number;
  readonly wordBytes: number;
  encode(messages: Integers): Bytes;
  decode(words: Data): Uint32Array;
  decodeSoft(values: SoftBits | Int16Array): Uint32Array;
}

export type Ending = "terminated" | "truncated" | "tail-biting";

/** A convolutional code, with its Viterbi decoder. Bits are packed from the top of each byte. */
export class Convolutional extends Handle {
  /**
   * Bit 0 of a polynomial taps the newest bit, and a negative one inverts its output. `puncture` is a repeating
   * pattern over the coded bits, with 1 to send. Blocks are terminated by default.
   */
  constructor(constraintLength: number, polys: Integers, options?: { puncture?: Integers; ending?: Ending });
  /** "ccsds" or "dvb-s", either with "-2/3", "-3/4", "-5/6" or "-7/8"; or "lte", which is tail-biting. */
  static standard(name: string, options?: { ending?: Ending }): Convolutional;
  /** How many bits are sent for a block. */
  codedBits(dataBits: number): number;
  /** `dataBits` is needed only if the last byte is not full. */
  encode(data: Data, dataBits?: number): Bytes;
  /** The likeliest data. There is always an answer, so check it with an outer code. */
  decode(coded: Data, dataBits: number): Bytes;
  /** The same, from a value for each bit that was sent. */
  decodeSoft(values: SoftBits, dataBits: number): Bytes;
}

export interface BCHOptions {
  /** A byte's least significant bit is its first. */
  swapBits?: boolean;
  /** A word of all ones, but for up to t bits, is an erased page of flash. It is cleaned, and reported. */
  erasedPages?: boolean;
}

/** A binary BCH code, with the bytes of Linux's lib/bch. Data and parity each start at the top bit of a byte. */
export class BCH extends Handle {
  constructor(field: Field, dataBits: number, t: number, options?: BCHOptions);
  /** "pocsag", "p25-nid" or "qr-format"; or "dvb-s2-1/2", "dvb-s2-short-1/2" and so on. */
  static standard(name: string, options?: BCHOptions): BCH;
  /** The bits in a word, and in its data. */
  readonly n: number;
  readonly k: number;
  /** The most errors corrected. */
  readonly t: number;
  /** The bytes of a word's data and parity. Spare bits at their ends are ignored. */
  readonly dataLength: number;
  readonly parityLength: number;
  /** The same code, correcting fewer errors and detecting more. */
  withLimit(maxErrors: number): BCH;
  /** The parity of any number of words, end to end. */
  encode(data: Data): Bytes;
  /** Both repaired, or null if the word is uncorrectable. `positions` counts the data's bits, and then the parity's. */
  decode(data: Data, parity: Data): { data: Bytes; parity: Bytes; positions: Uint32Array; erased: boolean } | null;
  /** Any number of words. `results` has each one's flipped bits, or -1; `failed` and `erased` have indices. */
  decodeBatch(data: Data, parity: Data): { data: Bytes; parity: Bytes; results: Int32Array; failed: number[]; erased: number[] };
}

/** A Golay code, on numbers whose top bit is sent first. Each call takes any number of words. */
export class Golay extends Handle {
  /** "cyclic" is codec2's (23,12), "extended" is that with a parity bit, and "liquid" is liquid-dsp's (24,12). */
  constructor(layout: "cyclic" | "extended" | "liquid");
  readonly n: number;
  encode(messages: Integers): Uint32Array;
  /** `results` has each word's flipped bits. In (24,12), four give -1, and the message as it came. */
  decode(words: Integers): { messages: Uint32Array; results: Int8Array; failed: number[] };
  /** The likeliest message for each n values. */
  decodeSoft(values: SoftBits): Uint32Array;
}

export interface TransformOptions {
  order?: "natural" | "sequency" | "dyadic";
  /** Which direction is divided by n; "ortho" divides both by its square root. */
  norm?: "backward" | "forward" | "ortho";
  inverse?: boolean;
}

/** The Walsh-Hadamard transform of 2^m values. */
export function hadamard(values: ArrayLike<number>, options?: TransformOptions): Float64Array;

export {};
