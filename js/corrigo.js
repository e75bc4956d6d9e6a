// Corrigo for JavaScript, on its WebAssembly build. corrigo.d.ts documents every call.
import { CorrigoError, Handle, LENGTH, PARAMETER, SYMBOL, answer, bare, call, expect, floats, input, integers, number, output, real, recipe, select, string, text } from "./boundary.js";
import { ShardSet } from "./shards.js";

export { CorrigoError };
export const version = text("version");

export function standards() {
  const row = (_, i) => [text("standard_name", i), text("standard_description", i)];
  return Object.fromEntries(Array.from({ length: number("standard_count") }, row));
}

const AUTO = 0;
const suffix = (array) => `${{ U: "u", I: "i", F: "f" }[array.constructor.name[0]]}${8 * array.BYTES_PER_ELEMENT}`;
const symbolsOf = (field) => (field.order <= 256 ? Uint8Array : Uint16Array);
const failures = (results) => [...results.keys()].filter((i) => results[i] < 0);

/** Soft values as C takes them. A plain array is rounded to single precision. */
function softValues(values, types) {
  const Type = types.find((Type) => values instanceof Type);
  if (Type) return new Type(values);
  if (Array.isArray(values) || values instanceof Float64Array) return floats("values", values, Float32Array);
  throw new CorrigoError(`soft values are signed, positive for 0: give ${types.map((Type) => Type.name).join(", ")} or numbers`, SYMBOL);
}

/** How many items of length `each` lie end to end in `array`. */
function countOf(name, array, each) {
  if (array.length % each === 0) return array.length / each;
  throw new CorrigoError(`${name} has length ${array.length}, which is not a multiple of ${each}`, LENGTH);
}

function decodeData(name, handle, repaired, erasures, dataLength, words) {
  const [data, results] = [new repaired.constructor(dataLength), new Int32Array(words)];
  call(`${name}_${suffix(data)}`, handle, AUTO, output(repaired), input(erasures), output(data), output(results));
  return { data, repaired, results, failed: failures(results) };
}

export class Field extends Handle {
  static advice = "a field is not made with new: use Field.binary(8, 0x11d), Field.prime(929) or Field.extension(p, m, poly)";
  static binary = (m, poly) => new Field(recipe("field", "new_binary", m, poly));
  static prime = (p) => new Field(recipe("field", "new_prime", p));
  static extension = (p, m, poly) => new Field(recipe("field", "new_extension", p, m, poly));
  order = this.get("order");
}

export class ReedSolomon extends Handle {
  static advice =
    'a code is not made with new, since n and k alone do not name one: use ReedSolomon.standard("ccsds-223-dual"), ' +
    "or ReedSolomon.cyclic(Field.binary(8, 0x11d), 255, 223)";
  static standard = (name, n = 0, k = 0) => new ReedSolomon(recipe("rs", "new_standard", string(name), n, k));
  static cyclic = (field, n, k, firstRoot = 0, rootStep = 1) =>
    new ReedSolomon(recipe("rs", "new_cyclic", expect("field", field, Field), n, k, firstRoot, rootStep));

  n = this.get("n");
  k = this.get("k");
  t = this.get("t");
  field = new Field(recipe("field", "new_rs", this));
  #Symbols = symbolsOf(this.field);

  withLimit(maxErrors) {
    return new ReedSolomon(recipe("rs", "new_limited", this, maxErrors));
  }

  withDataBits(dataBits) {
    return new ReedSolomon(recipe("rs", "new_narrowed", this, dataBits));
  }

  encode(message) {
    return this.#convert("encode", integers("message", message, this.#Symbols), this.n);
  }

  decode(received, erasures = []) {
    const [word, positions, count] = [integers("word", received, this.#Symbols), new Uint32Array(this.n - this.k), new Uint32Array(1)];
    const buffers = [output(word), input(integers("erasures", erasures, Uint32Array)), output(positions), bare(output(count))];
    return call(`rs_decode_${suffix(word)}`, this, AUTO, ...buffers) ? { word, positions: positions.slice(0, count[0]) } : null;
  }

  encodeBatch(messages) {
    const source = integers("messages", messages, this.#Symbols);
    return this.#convert("encode_batch", source, countOf("messages", source, this.k) * this.n);
  }

  decodeBatch(received, erased) {
    const words = integers("words", received, this.#Symbols);
    const results = new Int32Array(countOf("words", words, this.n));
    const flags = erased === undefined ? [] : [input(integers("erased", erased, Uint8Array))];
    call(`rs_decode_batch${flags.length ? "_erased" : ""}_${suffix(words)}`, this, AUTO, output(words), ...flags, output(results));
    return { words, results, failed: failures(results) };
  }

  encodeStream(data) {
    const source = integers("data", data, this.#Symbols);
    return this.#convert("encode_stream", source, answer("rs_stream_len", this, source.length));
  }

  decodeStream(stream, erasures = []) {
    const [copy, offsets] = [integers("stream", stream, this.#Symbols), integers("erasures", erasures, Uint32Array)];
    const sizes = [answer("rs_stream_data_len", this, copy.length), Math.ceil(copy.length / this.n)];
    return decodeData("rs_decode_stream", this, copy, BigUint64Array.from(offsets, BigInt), ...sizes);
  }

  encodeShards(data) {
    const set = ShardSet.withRoomForParity(data, this.n, this.k);
    call("rs_encode_shards", this, ...set.buffers());
    return set.shards;
  }

  rebuildShards(shards, missing = []) {
    const set = new ShardSet(shards, missing);
    return call("rs_rebuild_shards", this, ...set.buffers(), input(set.missing)) ? set.shards : null;
  }

  repairShards(shards, missing = []) {
    const set = new ShardSet(shards, missing);
    const corrupt = this.#corrupt("repair", set.buffers({ writesAll: true }), set.missing);
    return corrupt && { shards: set.shards, corrupt };
  }

  locateShards(shards, missing = []) {
    const set = new ShardSet(shards, missing);
    return this.#corrupt("locate", set.buffers(), set.missing);
  }

  free() {
    this.field.free();
    super.free();
  }

  #corrupt(name, buffers, missing) {
    const corrupt = new Uint32Array(this.n);
    const found = new Uint32Array(1);
    if (!call(`rs_${name}_shards`, this, ...buffers, input(missing), output(corrupt), bare(output(found)))) return null;
    return [...corrupt.subarray(0, found[0])];
  }

  #convert(name, source, length) {
    const result = new this.#Symbols(length);
    call(`rs_${name}_${suffix(result)}`, this, input(source), output(result));
    return result;
  }
}

export class Framing extends Handle {
  static advice = 'a framing is not made with new: use Framing.standard("qr-5-q")';
  static standard = (name) => new Framing(recipe("framing", "new_standard", string(name)));

  words = this.get("words");
  dataLength = this.get("data_len");
  frameLength = this.get("frame_len");

  encode(data) {
    const frame = new Uint8Array(this.frameLength);
    call("framing_encode_u8", this, input(integers("data", data, Uint8Array)), output(frame));
    return frame;
  }

  decode(frame, erasures = []) {
    const buffers = [integers("frame", frame, Uint8Array), integers("erasures", erasures, Uint32Array)];
    return decodeData("framing_decode", this, ...buffers, this.dataLength, this.words);
  }
}

// Asks the constructor to guard a decoder that exists.
const GUARD = Symbol();
const SOFT_UNGUARDED = 1 << 26;

export class SoftDecoder extends Handle {
  #n = this.get("n");
  #Symbols;

  constructor(code, { method = "auto", effort = 5, maxRisk = 1e-6, guard = true, [GUARD]: plain } = {}) {
    const methods = { auto: 0, "ordered-statistics": 1, "erasure-trials": 2, "koetter-vardy": 3 };
    const number = select("method", method, methods) | (guard ? 0 : SOFT_UNGUARDED);
    if (plain) super(recipe("soft", "new_guarded", plain));
    else if (code instanceof BCH) super(recipe("soft", "new_bch", code, number, effort, real("maxRisk", maxRisk)));
    else super(recipe("soft", "new", expect("code", code, ReedSolomon), number, effort, real("maxRisk", maxRisk)));
    this.#Symbols = plain ? plain.#Symbols : code instanceof BCH ? Uint8Array : symbolsOf(code.field);
  }

  guarded() {
    return new SoftDecoder(null, { [GUARD]: this });
  }

  decode(bits) {
    const values = softValues(bits, [Int8Array, Float32Array]);
    const word = new Uint16Array(this.#n);
    const risk = new Float64Array(1);
    if (!call(`soft_decode_bits_${suffix(values)}`, this, input(values), output(word), bare(output(risk)))) return null;
    // Not enumerable, so that the word still compares and prints as its symbols alone.
    return Object.defineProperty(new this.#Symbols(word), "risk", { value: risk[0] });
  }
}

export class ReedMuller extends Handle {
  n = this.get("n");
  k = this.get("k");
  t = this.get("t");
  wordBytes = this.get("word_bytes");

  constructor(m) {
    super(recipe("rm", "new", m));
  }

  encode(messages) {
    const source = integers("messages", messages, Uint32Array);
    const words = new Uint8Array(source.length * this.wordBytes);
    call("rm_encode", this, input(source), output(words));
    return words;
  }

  decode(words) {
    return this.#messages("rm_decode", integers("words", words, Uint8Array), this.wordBytes, AUTO);
  }

  decodeSoft(values) {
    const source = softValues(values, [Int8Array, Int16Array, Float32Array]);
    return this.#messages(`rm_decode_soft_${suffix(source)}`, source, this.n);
  }

  #messages(name, source, each, ...method) {
    const messages = new Uint32Array(Math.ceil(source.length / each));
    call(name, this, ...method, input(source), bare(output(messages)), 0, messages.length);
    return messages;
  }
}

// Asks the constructor for a code that a recipe makes.
const MADE = Symbol();
const ENDINGS = { terminated: 0, truncated: 1, "tail-biting": 2 };
const AS_STANDARD = 3;

export class Convolutional extends Handle {
  constructor(constraintLength, polys, { puncture = [1], ending = "terminated", [MADE]: made } = {}) {
    const buffers = () => [input(integers("polys", polys, Int32Array)), input(integers("puncture", puncture, Uint8Array))];
    super(made ?? recipe("conv", "new", constraintLength, ...buffers(), select("ending", ending, ENDINGS)));
  }

  static standard(name, { ending } = {}) {
    const number = ending === undefined ? AS_STANDARD : select("ending", ending, ENDINGS);
    return new Convolutional(0, [], { [MADE]: recipe("conv", "new_standard", string(name), number) });
  }

  codedBits(dataBits) {
    return answer("conv_coded_bits", this, dataBits);
  }

  encode(data, dataBits) {
    const source = integers("data", data, Uint8Array);
    const bits = dataBits ?? 8 * source.length;
    const codedBits = this.codedBits(bits);
    checkLength("data", source, Math.ceil(bits / 8), bits);
    const coded = new Uint8Array(Math.ceil(codedBits / 8));
    call("conv_encode", this, bare(input(source)), bits, output(coded));
    return coded;
  }

  decode(coded, dataBits) {
    const source = integers("coded", coded, Uint8Array);
    checkLength("coded", source, Math.ceil(this.codedBits(dataBits) / 8), dataBits);
    return this.#data("conv_decode", source, dataBits);
  }

  decodeSoft(values, dataBits) {
    const source = softValues(values, [Int8Array, Float32Array]);
    checkLength("values", source, this.codedBits(dataBits), dataBits);
    return this.#data(`conv_decode_soft_${suffix(source)}`, source, dataBits);
  }

  #data(name, source, dataBits) {
    const data = new Uint8Array(Math.ceil(dataBits / 8));
    call(name, this, input(source), bare(output(data)), dataBits);
    return data;
  }
}

const [SWAP_BITS, ERASED_PAGES, RESULT_ERASED] = [1, 2, 0x10000];
const bchFlags = ({ swapBits, erasedPages }) => (swapBits ? SWAP_BITS : 0) | (erasedPages ? ERASED_PAGES : 0);

export class BCH extends Handle {
  n = answer("bch_size", this, 0);
  k = answer("bch_size", this, 1);
  t = answer("bch_size", this, 2);
  dataLength = answer("bch_size", this, 3);
  parityLength = answer("bch_size", this, 4);

  constructor(field, dataBits, t, options = {}) {
    super(options[MADE] ?? recipe("bch", "new", expect("field", field, Field), dataBits, t, bchFlags(options)));
  }

  static standard(name, options = {}) {
    return new BCH(null, 0, 0, { [MADE]: recipe("bch", "new_standard", string(name), bchFlags(options)) });
  }

  withLimit(maxErrors) {
    return new BCH(null, 0, 0, { [MADE]: recipe("bch", "new_limited", this, maxErrors) });
  }

  encode(data) {
    const source = integers("data", data, Uint8Array);
    const count = countOf("data", source, this.dataLength);
    const parity = new Uint8Array(count * this.parityLength);
    call("bch_encode", this, input(source), output(parity), count);
    return parity;
  }

  decode(receivedData, receivedParity) {
    const data = integers("data", receivedData, Uint8Array);
    const parity = integers("parity", receivedParity, Uint8Array);
    const result = new Int32Array(1);
    const positions = new Uint32Array(this.t);
    if (!call("bch_decode_positions", this, output(data), output(parity), bare(output(result)), output(positions), 1)) return null;
    return { data, parity, positions: positions.slice(0, result[0] % RESULT_ERASED), erased: result[0] >= RESULT_ERASED };
  }

  decodeBatch(receivedData, receivedParity) {
    const data = integers("data", receivedData, Uint8Array);
    const parity = integers("parity", receivedParity, Uint8Array);
    const results = new Int32Array(countOf("data", data, this.dataLength));
    call("bch_decode", this, output(data), output(parity), output(results));
    const erased = [...results.keys()].filter((i) => results[i] >= RESULT_ERASED);
    return { data, parity, results: results.map((result) => result % RESULT_ERASED), failed: failures(results), erased };
  }
}

export class Golay extends Handle {
  constructor(layout) {
    super(recipe("golay", "new", select("layout", layout, { cyclic: 0, extended: 1, liquid: 2 })));
    this.n = layout === "cyclic" ? 23 : 24;
  }

  encode(messages) {
    const source = integers("messages", messages, Uint32Array);
    const words = new Uint32Array(source.length);
    call("golay_encode", this, bare(input(source)), output(words));
    return words;
  }

  decode(words) {
    const source = integers("words", words, Uint32Array);
    const messages = new Uint32Array(source.length);
    const results = new Int8Array(source.length);
    call("golay_decode", this, bare(input(source)), bare(output(messages)), output(results));
    return { messages, results, failed: failures(results) };
  }

  decodeSoft(values) {
    const source = softValues(values, [Int8Array, Float32Array]);
    const messages = new Uint32Array(countOf("values", source, this.n));
    call(`golay_decode_soft_${suffix(source)}`, this, input(source), bare(output(messages)), 0, messages.length);
    return messages;
  }
}

function checkLength(name, array, needed, dataBits) {
  if (array.length === needed) return;
  throw new CorrigoError(`${name} has length ${array.length}, but must have length ${needed} for ${dataBits} data bits`, LENGTH);
}

export function hadamard(values, { order = "natural", norm = "backward", inverse = false } = {}) {
  const [result, m] = [floats("values", values, Float64Array), Math.log2(values.length)];
  if (!Number.isInteger(m)) throw new CorrigoError(`values has length ${values.length}, which is not a power of 2`, PARAMETER);
  const ordering = select("order", order, { natural: 0, sequency: 1 << 20, dyadic: 1 << 21 });
  const scaling = select("norm", norm, { backward: 0, forward: 1 << 22, ortho: 1 << 23 });
  call("hadamard_f64", m | ordering | scaling | (inverse ? 1 << 24 : 0), output(result));
  return result;
}
