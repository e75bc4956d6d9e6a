import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import test from "node:test";

import * as corrigo from "../js/corrigo.js";

const { CorrigoError, Field, Framing, ReedMuller, ReedSolomon, SoftDecoder, hadamard, standards } = corrigo;
let state = 1;
const below = (limit) => (state = (state * 48271) % 2147483647) % limit;
const random = (length, limit) => Array.from({ length }, () => below(limit));

test("the declarations name what the module exports", () => {
  const declared = readFileSync(new URL("../js/corrigo.d.ts", import.meta.url), "utf8").matchAll(/^export (?:class|function|const) (\w+)/gm);
  assert.deepEqual([...declared].map((match) => match[1]).sort(), Object.keys(corrigo));
  assert.equal(corrigo.version, JSON.parse(readFileSync(new URL("../js/package.json", import.meta.url))).version);
});

test("the manual's example prints what it says", () => {
  const page = readFileSync(new URL("../../docs/platforms.md", import.meta.url), "utf8");
  const [, source, printed] = page.match(/```js\n(.*?)```\s*```text\n(.*?)```/s);
  const options = { input: source, cwd: new URL("../js", import.meta.url), encoding: "utf8" };
  assert.equal(execFileSync(process.execPath, ["--input-type=module"], options), printed);
});

test("words are those of other platforms", () => {
  assert.match(standards().dvb, /204,188/);
  assert.deepEqual([...ReedSolomon.standard("dmr", 4, 1).encode([1])], [1, 14, 56, 64]);
  assert.deepEqual([...ReedSolomon.standard("kr4", 15, 1).encode([1])].slice(0, 4), [1, 904, 6, 701]);
  assert.deepEqual([...ReedSolomon.cyclic(Field.extension(5, 2, 47), 8, 2, 1, 3).encode([1, 2])], [1, 2, 11, 14, 16, 15, 6, 8]);
  assert.deepEqual([...hadamard([19, -1, 11, -9, -7, 13, -15, 5], { order: "sequency", norm: "forward" })], [2, 3, 0, 4, 0, 0, 10, 0]);
});

test("each kind of field repairs all that it can, and no more", () => {
  const codes = [["dvb"], ["ccsds-223-dual"], ["kp4"], ["jt65"], ["pdf417", 100, 68]].map((row) => ReedSolomon.standard(...row));
  for (const code of [...codes, ReedSolomon.cyclic(Field.binary(16, 0x1100b), 9000, 4000)]) {
    const sent = code.encode(random(code.k, code.field.order));
    const damaged = (count) => sent.map((symbol, i) => (i % 2 === 0 && i < 2 * count ? (symbol + 1) % code.field.order : symbol));
    const { word, positions } = code.decode(damaged(code.t));
    assert.deepEqual([word, positions.length], [sent, code.t]);
    assert.equal(code.withLimit(1).decode(damaged(2)), null);
  }
});

test("a stream larger than the memory is repaired in lanes", () => {
  const [code, data] = [ReedSolomon.standard("dvb"), Uint8Array.from(random(3_000_001, 256))];
  const stream = code.encodeStream(data).map((byte, i) => (i % 26 === 0 || (i > 204 && i < 211) ? byte ^ 1 : byte));
  assert.deepEqual(code.decodeStream(stream).failed, [1]);
  assert.deepEqual(code.decodeStream(stream, [205, 206, 207, 208, 209, 210, 234, 260, 286, 312]).data, data);
});

test("a QR frame survives a burst", () => {
  const [qr, data] = [Framing.standard("qr-5-q"), random(62, 256)];
  assert.deepEqual([...qr.decode(qr.encode(data).fill(0, 70, 106)).data], data);
});

test("soft values recover what hard bits lose", () => {
  const bits = Int8Array.from({ length: 204 * 8 }, (_, i) => (i % 120 ? 40 : -9));
  assert.deepEqual(new SoftDecoder(ReedSolomon.standard("dvb")).decode(bits), new Uint16Array(204));
  for (const m of [3, 5, 7, 10]) {
    const [code, messages] = [new ReedMuller(m), random(40, 2 << m)];
    const words = code.encode(messages);
    const values = Array.from({ length: 8 * words.length }, (_, i) => ((words[i >> 3] >> i % 8) & 1 ? -1 : 1) * (i % 3 ? 90 : -9));
    for (const Type of [Int8Array, Int16Array, Float32Array]) assert.deepEqual([...code.decodeSoft(Type.from(values))], messages);
    assert.deepEqual([...code.decode(words.map((byte, i) => (i % 2 ? byte ^ 4 : byte)))], messages);
  }
});

test("a soft answer has its risk, and a guarded decoder refuses a dead carrier", () => {
  const code = ReedSolomon.standard("dvb");
  const plain = new SoftDecoder(code);
  const sent = code.encode(random(188, 256));
  const bits = Array.from({ length: 204 * 8 }, (_, i) => ((sent[i >> 3] << i % 8) & 128 ? -1 : 1) * (i % 120 ? 40 : -9));
  const word = plain.guarded().decode(bits);
  assert.deepEqual([...word], [...sent]);
  assert.ok(word.risk > 0 && word.risk < 1e-6);
  assert.equal(plain.decode(new Int8Array(204 * 8)).risk, 1);
  assert.equal(plain.guarded().decode(new Int8Array(204 * 8).fill(40)), null);
});

test("misuse names its cause", () => {
  const [code, freed] = [ReedSolomon.standard("dmr"), new ReedMuller(3)];
  freed.free();
  for (const [misuse, words] of [
    [() => code.encode("text"), /TextEncoder/],
    [() => code.encode([256]), /holds 256/],
    [() => code.encode([1.5]), /holds 1.5/],
    [() => code.encode([1]), /must have length 9/],
    [() => code.decode(new Uint8Array(12), [12]), /erasure 12/],
    [() => ReedSolomon.standard("none"), /the names are/],
    [() => ReedSolomon.cyclic(code, 9, 5), /must be a Field/],
    [() => new ReedMuller(-1), /whole number/],
    [() => new ReedMuller(3).decodeSoft(new Uint8Array(8)), /signed/],
    [() => new SoftDecoder(code).decode([1, null]), /holds null at position 1/],
    [() => new SoftDecoder(code).decode([1, "2"]), /not a number/],
    [() => new SoftDecoder(code).decode(Float64Array.of(1e-60)), /holds 1e-60/],
    [() => new SoftDecoder(code, { maxRisk: null }), /must be a number/],
    [() => new ReedMuller(1).decodeSoft([1, 1e60]), /holds 1e\+60/],
    [() => new ReedMuller(1).decodeSoft([1, NaN]), /not finite/],
    [() => hadamard([1, , 3, 4]), /holds undefined/],
    [() => freed.encode([1]), /freed/],
  ]) {
    assert.throws(misuse, (error) => error instanceof CorrigoError && words.test(error.message));
  }
});
