// Only compiled: the declarations accept right calls and reject wrong ones.
import { Field, Framing, ReedMuller, ReedSolomon, SoftDecoder, hadamard } from "../js/corrigo.js";

const code = ReedSolomon.cyclic(Field.binary(8, 0x11d), 20, 10);
const failed: number[] = code.decodeStream(code.encodeStream([1, 2]), [0]).failed;
const messages: Uint32Array = new ReedMuller(5).decodeSoft(new Int16Array(32));
new SoftDecoder(code, { effort: 1 }).decode(new Int8Array(160))?.at(0);
const risk: number | undefined = new SoftDecoder(code).guarded().decode([1, -1])?.risk;
hadamard(Framing.standard("rs41").encode(messages), { order: "sequency" }).at(failed.length);
// @ts-expect-error: a word may be uncorrectable.
code.decode([]).word;
// @ts-expect-error: soft values are signed.
new ReedMuller(5).decodeSoft(new Uint8Array(32));
// @ts-expect-error: a code comes from `standard` or `cyclic`.
new ReedSolomon();
