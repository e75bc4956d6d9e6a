// Corrigo for JavaScript. Arguments are never changed, and misuse throws a CorrigoError.

/** Bytes for a field of up to 256 elements, and otherwise 16-bit symbols. */
export type Symbols = Uint8Array | Uint16Array;
export type Integers = readonly number[] | Uint8Array | Uint8ClampedArray | Uint16Array | Uint32Array | Int32Array;
/** A value for each bit, positive for 0. Doubles are rounded to single precision, and must be within its range. */
export type SoftBits = readonly number[] | Int8Array | Float32Array | Float64Array;

export interface DecodedData {
  /** That of a failed word is as it came. */
  data: Symbols;
  /** The whole input, repaired. */
  repaired: Symbols;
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

export class Field extends Handle {
  /** GF(2^m). `poly` has its top bit: 0x11d. */
  static binary(m: number, poly: number): Field;
  static prime(p: number): Field;
  /** GF(p^m). `poly` and the elements are numbers in base p. */
  static extension(p: number, m: number, poly: number): Field;
  readonly order: number;
}

export class ReedSolomon extends Handle {
  /** n and k shorten the code, or give its size where the standard leaves that open. */
  static standard(name: string, n?: number, k?: number): ReedSolomon;
  static cyclic(field: Field, n: number, k: number, firstRoot?: number, rootStep?: number): ReedSolomon;
  readonly field: Field;
  readonly n: number;
  readonly k: number;
  /** The most errors corrected. */
  readonly t: number;
  /** The same code, correcting fewer errors and detecting more. */
  withLimit(maxErrors: number): ReedSolomon;
  encode(message: Integers): Symbols;
  /** The codeword and the positions that changed, or null if the word is uncorrectable. */
  decode(word: Integers, erasures?: Integers): { word: Symbols; positions: Uint32Array } | null;
  /** Data of any length, cut into words of which the last is shortened. */
  encodeStream(data: Integers): Symbols;
  /** `erasures` are offsets into the stream. */
  decodeStream(stream: Integers, erasures?: Integers): DecodedData;
}

/** A frame of several words, as a standard sends it. */
export class Framing extends Handle {
  /** A name such as "qr-5-q", "datamatrix-52x52" or "rs41". */
  static standard(name: string): Framing;
  readonly words: number;
  readonly dataLength: number;
  readonly frameLength: number;
  encode(data: Integers): Uint8Array;
  decode(frame: Integers, erasures?: Integers): DecodedData;
}

export interface SoftOptions {
  method?: "auto" | "ordered-statistics" | "erasure-trials" | "koetter-vardy";
  /** 1 to 9, each step about four times the work. The default is 5. */
  effort?: number;
  /** The default is 1e-6. */
  maxRisk?: number;
}

export type SoftDecoded = Uint16Array & {
  /** A bound on the chance that noise alone would fit a codeword so well. */
  readonly risk: number;
};

export class SoftDecoder extends Handle {
  constructor(code: ReedSolomon, options?: SoftOptions);
  /** The same decoder for a live receiver. It refuses a dead carrier or a preamble, and so the all-zero word. */
  guarded(): SoftDecoder;
  /** The codeword, from each symbol's bits, most significant first; or null if none is within `maxRisk`. */
  decode(bits: SoftBits): SoftDecoded | null;
}

/** RM(1,m). Each call takes any number of words, packed least significant bit first. */
export class ReedMuller extends Handle {
  constructor(m: number);
  readonly n: number;
  readonly k: number;
  readonly t: number;
  readonly wordBytes: number;
  encode(messages: Integers): Uint8Array;
  decode(words: Integers): Uint32Array;
  decodeSoft(values: SoftBits | Int16Array): Uint32Array;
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
