// Only compiled: the declarations accept right calls and reject wrong ones.
import { BCH, Convolutional, Field, Framing, Golay, ReedMuller, ReedSolomon, SoftDecoder, hadamard } from "corrigo";

const code = ReedSolomon.cyclic(Field.binary(8, 0x11d), 20, 10);
const failed: number[] = code.decodeStream(code.encodeStream([1, 2]), [0]).failed;
const messages: Uint32Array = new ReedMuller(5).decodeSoft(new Int16Array(32));
new SoftDecoder(code, { effort: 1, guard: false }).decode(new Int8Array(160))?.at(0);
const risk: number | undefined = new SoftDecoder(code).guarded().decode([1, -1])?.risk;
hadamard(Framing.standard("rs41").encode(messages), { order: "sequency" }).at(failed.length);
new Convolutional(3, [7, 5], { ending: "truncated" }).decodeSoft(new Int8Array(Convolutional.standard("lte").codedBits(8)), 12).at(0);
const flash = new BCH(Field.binary(13, 0x201b), 4096, 8, { erasedPages: true });
const erased: boolean | undefined = flash.withLimit(4).decode([], flash.encode([]))?.erased;
new SoftDecoder(BCH.standard("pocsag"), { maxRisk: 1 }).decode([1])?.at(new Golay("liquid").decode([0]).messages[0]);

// A code of bytes is known to give bytes, which the platform takes.
const dvb = ReedSolomon.standard("dvb");
const stream = dvb.encodeStream(new ArrayBuffer(8));
const bytes: Uint8Array[] = [dvb.decodeStream(stream).data, code.decodeBatch(code.encodeBatch([])).words, Framing.standard("rs41").decode([]).data];
new Blob([stream, dvb.decodeStream(stream).data, new SoftDecoder(dvb).guarded().decode([])!, ...dvb.rebuildShards([null, ...bytes])!]);
const shorts: Uint16Array[] = [ReedSolomon.standard("KP4").encode([]), ReedSolomon.cyclic(Field.binary(16, 0x1100b), 9, 5).encode([])];
const anyCodes: ReedSolomon[] = [dvb, ReedSolomon.standard("kp4"), ReedSolomon.standard(String(risk))];
// @ts-expect-error: a name that is known only at run time may be of either kind.
const unknown: Uint8Array = ReedSolomon.standard(String(risk)).encode([]);

// @ts-expect-error: a word may be uncorrectable.
code.decode([]).word;
// @ts-expect-error: soft values are signed.
new ReedMuller(5).decodeSoft(new Uint8Array(32));
// @ts-expect-error: a code comes from `standard` or `cyclic`.
new ReedSolomon();
