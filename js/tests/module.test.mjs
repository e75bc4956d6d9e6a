import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import test from "node:test";

import * as corrigo from "corrigo";

const { BCH, Convolutional, CorrigoError, Field, Framing, Golay, ReedMuller, ReedSolomon, SoftDecoder, hadamard, standards } = corrigo;
let state = 1;
const below = (limit) => (state = (state * 48271) % 2147483647) % limit;
const packed = (name) => readFileSync(new URL(`node_modules/corrigo/${name}`, import.meta.url), "utf8");
const random = (length, limit) => Array.from({ length }, () => below(limit));

test("the declarations name what the module exports", () => {
  const declared = packed("corrigo.d.ts").matchAll(/^export (?:class|function|const) (\w+)/gm);
  assert.deepEqual([...declared].map((match) => match[1]).sort(), Object.keys(corrigo));
  assert.equal(corrigo.version, JSON.parse(packed("package.json")).version);
});

test("convolutional codes give the known answers, and decode through errors", () => {
  const marker = Uint8Array.of(0x1a, 0xcf, 0xfc, 0x1d);
  const hex = (code) => Buffer.from(code.encode(marker)).toString("hex");
  assert.equal(hex(Convolutional.standard("ccsds")), "56081c971aa73d3e4220");
  assert.equal(hex(new Convolutional(7, [0x4f, 0x6d], { ending: "tail-biting" })), "142d49c24ff2686b");
  for (const code of [Convolutional.standard("lte"), Convolutional.standard("dvb-s-3/4", { ending: "truncated" }), new Convolutional(9, [0x1af, 0x11d])]) {
    const data = Uint8Array.from(random(300, 256));
    const coded = code.encode(data).map((byte, i) => (i % 20 === 5 ? byte ^ 4 : byte));
    const values = Array.from({ length: code.codedBits(2400) }, (_, i) => ((coded[i >> 3] << i % 8) & 128 ? -9 : 9));
    for (const found of [code.decode(coded, 2400), code.decodeSoft(values, 2400), code.decodeSoft(Int8Array.from(values), 2400)]) assert.deepEqual(found, data);
  }
});

test("the package has its licences", () => {
  assert.match(packed("LICENSE-MIT"), /Permission is hereby granted/);
  assert.match(packed("LICENSE-APACHE"), /Apache License/);
});

test("the examples of both READMEs print what they say", () => {
  for (const page of [packed("README.md"), readFileSync(`${process.env.CORRIGO}/README.md`, "utf8")]) {
    const examples = [...page.matchAll(/```js\n(.*?)```\s*```text\n(.*?)```/gs)];
    assert.ok(examples.length);
    for (const [, input, printed] of examples) {
      assert.equal(execFileSync(process.execPath, ["--input-type=module"], { input, encoding: "utf8" }), printed);
    }
  }
});

test("the declarations know which standards have wide symbols", () => {
  const sized = (name) => {
    for (const [n, k] of [[], [12, 8], [20, 10], [24, 8], [24, 12], [30, 18], [32, 29], [22, 16], [11, 7], [6, 4]]) {
      try {
        return ReedSolomon.standard(name, n, k);
      } catch (error) {
        assert.ok(error instanceof CorrigoError);
      }
    }
  };
  const wide = Object.keys(standards()).filter((name) => sized(name).field.order > 256);
  assert.deepEqual(packed("corrigo.d.ts").match(/type WideStandard = (.*);/)[1].split(" | ").map((name) => JSON.parse(name)).sort(), wide.sort());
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

test("a batch is its words, each on its own", () => {
  for (const code of [ReedSolomon.standard("dvb"), ReedSolomon.standard("kp4")]) {
    const messages = random(40 * code.k, code.field.order);
    const sent = code.encodeBatch(messages);
    assert.deepEqual(sent.slice(-code.n), code.encode(messages.slice(-code.k)));
    const received = sent.map((symbol, i) => (i % code.n < 3 || (i >= code.n && i < code.n + 50) ? symbol ^ 1 : symbol));
    const { words, results, failed } = code.decodeBatch(received);
    assert.deepEqual([[...results], failed], [[3, -1, ...Array(38).fill(3)], [1]]);
    const erased = Array.from(received, (_, i) => Number(i % code.n < 3 && i < code.n));
    assert.deepEqual(code.decodeBatch(received, erased).words, words);
    assert.equal(code.decodeBatch(sent, Array(sent.length).fill(1)).failed.length, 40);
    sent.set(received.subarray(code.n, 2 * code.n), code.n);
    assert.deepEqual(words, sent);
  }
});

test("shards are rebuilt, located and repaired", () => {
  const bytes = (text) => new TextEncoder().encode(text);
  assert.deepEqual(ReedSolomon.standard("zfec", 3, 2).encodeShards([bytes("ab"), bytes("cd")])[2], bytes("en"));
  for (const [name, n, k, length] of [["backblaze", 14, 10, 1001], ["reed-solomon-simd", 600, 300, 64], ["zfec", 6, 2, 1 << 22]]) {
    const code = ReedSolomon.standard(name, n, k);
    const sent = code.encodeShards(Array.from({ length: k }, () => new Uint8Array(length).map(() => below(256))));
    const wiped = new Uint8Array(length);
    const received = Object.assign([...sent], { 0: null, 1: wiped, [n - 1]: undefined });
    assert.deepEqual(code.rebuildShards(received, [1]), sent);
    assert.equal(code.rebuildShards(received), null);
    assert.deepEqual(code.locateShards(received), [1]);
    assert.deepEqual(code.repairShards(received), { shards: sent, corrupt: [1] });
    assert.deepEqual([received[0], wiped], [null, new Uint8Array(length)]);
    const ruined = sent.map((shard, i) => (i < n - k ? shard.map(() => below(256)) : shard));
    assert.deepEqual([code.repairShards(ruined), code.locateShards(ruined)], [null, null]);
  }
});

test("plain buffers are bytes", () => {
  const code = ReedSolomon.standard("dvb");
  const data = Uint8Array.from(random(300, 256));
  const stream = code.encodeStream(data.buffer);
  assert.deepEqual(code.encodeStream(new DataView(data.buffer, 1, 9)), code.encodeStream(data.subarray(1, 10)));
  stream[0] ^= 1;
  assert.deepEqual(code.decodeStream(stream.buffer).data, data);
  assert.equal(stream[0], data[0] ^ 1);
});

test("a QR frame survives a burst", () => {
  const [qr, data] = [Framing.standard("qr-5-q"), random(62, 256)];
  assert.deepEqual([...qr.decode(qr.encode(data).fill(0, 70, 106)).data], data);
});

test("soft values recover what hard bits lose", () => {
  const bits = Int8Array.from({ length: 204 * 8 }, (_, i) => (i % 120 ? 40 : -9));
  assert.deepEqual(new SoftDecoder(ReedSolomon.standard("dvb"), { guard: false }).decode(bits), new Uint8Array(204));
  for (const m of [3, 5, 7, 10]) {
    const [code, messages] = [new ReedMuller(m), random(40, 2 << m)];
    const words = code.encode(messages);
    const values = Array.from({ length: 8 * words.length }, (_, i) => ((words[i >> 3] >> i % 8) & 1 ? -1 : 1) * (i % 3 ? 90 : -9));
    for (const Type of [Int8Array, Int16Array, Float32Array]) assert.deepEqual([...code.decodeSoft(Type.from(values))], messages);
    assert.deepEqual([...code.decode(words.map((byte, i) => (i % 2 ? byte ^ 4 : byte)))], messages);
  }
});

test("a soft answer has its risk, and a dead carrier is refused unless the guard is off", () => {
  const code = ReedSolomon.standard("dvb");
  const plain = new SoftDecoder(code, { guard: false });
  const sent = code.encode(random(188, 256));
  const bits = Array.from({ length: 204 * 8 }, (_, i) => ((sent[i >> 3] << i % 8) & 128 ? -1 : 1) * (i % 120 ? 40 : -9));
  const word = new SoftDecoder(code).decode(bits);
  assert.deepEqual(word, sent);
  assert.ok(word.risk > 0 && word.risk < 1e-6);
  assert.deepEqual(plain.guarded().decode(bits), sent);
  assert.deepEqual(new SoftDecoder(ReedSolomon.standard("kr4"), { guard: false }).decode(new Int8Array(5280).fill(9)), new Uint16Array(528));
  assert.equal(plain.decode(new Int8Array(204 * 8)).risk, 1);
  for (const guarded of [new SoftDecoder(code), plain.guarded()]) assert.equal(guarded.decode(new Int8Array(204 * 8).fill(40)), null);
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
    [() => new ReedSolomon(255, 223), /use ReedSolomon.standard/],
    [() => new Convolutional(3, [3, 5]), /catastrophic/],
    [() => new Convolutional(3, [7, 5]).encode([1], 9), /must have length 2/],
    [() => new Convolutional(3, [7, 5]).decodeSoft([1, 1, NaN, 1], 0), /not finite/],
    [() => new Convolutional(3, [7, 5]).decode([1]), /whole number/],
    [() => new BCH(13, 4096, 8), /must be a Field/],
    [() => BCH.standard("pocsag").encode([1, 2]), /not a multiple of 3/],
    [() => BCH.standard("pocsag").decode([1, 2, 3], [1]), /must have length 2/],
    [() => new Golay(), /cyclic, extended, liquid/],
    [() => code.withDataBits(7).encodeStream([128]), /have 7 bits/],
    [() => new Field(8), /use Field.binary/],
    [() => new Framing("qr-1-l"), /use Framing.standard/],
    [() => code.decode(new ArrayBuffer(12), new ArrayBuffer(4)), /erasures is plain bytes/],
    [() => hadamard(new ArrayBuffer(8)), /plain bytes/],
    [() => code.decodeBatch(new Uint8Array(13)), /not a multiple of 12/],
    [() => code.encodeShards(new Uint8Array(9)), /array of shards/],
    [() => code.encodeShards([[1]]), /1 data shards, but k is 9/],
    [() => code.encodeShards([null, ...Array(8).fill([1])]), /shard 0 is null/],
    [() => code.rebuildShards([null, [1], [1, 2]]), /shard 2 has length 2, but shard 1 has length 1/],
    [() => code.rebuildShards([[1], ...Array(11)]), /too few shards/],
    [() => code.repairShards(Array(12).fill([1]), [12]), /shard 12 is outside/],
    [() => freed.encode([1]), /freed/],
  ]) {
    assert.throws(misuse, (error) => error instanceof CorrigoError && words.test(error.message));
  }
});

test("a BCH code has Linux's bytes, and knows an erased page", () => {
  const code = new BCH(Field.binary(13, 0x201b), 4096, 8, { erasedPages: true });
  const sent = Uint8Array.from({ length: 512 }, (_, i) => i % 256);
  const parity = code.encode(sent);
  assert.equal(Buffer.from(parity).toString("hex"), "a9bcebb1e14d242bbe4146b3d4");
  assert.equal(new BCH(Field.binary(13, 0x201b), 4096, 8, { swapBits: true }).encode(sent)[0], 0x08);
  const received = sent.map((byte, i) => byte ^ (i % 64 === 0));
  const positions = Uint32Array.from({ length: 8 }, (_, i) => 512 * i + 7);
  assert.deepEqual(code.decode(received, parity), { data: sent, parity, positions, erased: false });
  assert.equal(code.withLimit(7).decode(received, parity), null);

  const ones = (length) => Array(length).fill(0xff);
  const { results, failed, erased } = code.decodeBatch([...received, 0xfc, ...ones(511), ...sent], [...parity, ...ones(26)]);
  assert.deepEqual([[...results], failed, erased], [[8, 2, -1], [2], [1]]);

  const bits = Array.from({ length: 15 }, (_, i) => (0x14dc >> (14 - i)) & 1);
  const values = bits.map((bit, i) => (1 - 2 * bit) * (i < 4 ? -0.1 : 1));
  assert.deepEqual([...new SoftDecoder(BCH.standard("qr-format"), { maxRisk: 1 }).decode(values)], bits);
});

test("a Golay code corrects three bits and reports four", () => {
  const code = new Golay("liquid");
  assert.deepEqual([...code.encode([0xabc])], [0xf67abc]);
  const { messages, results, failed } = code.decode([0xf67abc ^ 7, 0xf67abc ^ 15]);
  assert.deepEqual([messages[0], [...results], failed], [0xabc, [3, -1], [1]]);
  assert.deepEqual([...code.decodeSoft(Array(24).fill(-0.5))], [0xfff]);
});
