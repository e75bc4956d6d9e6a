// Sends the picture through the channel three ways.
import { CODES, SIDE } from "./codes.js";
import { ReedMuller, ReedSolomon, SoftDecoder } from "./corrigo.js";

// The planet of c-examples/mariner.c.
const PICTURE = Uint8Array.from({ length: SIDE * SIDE }, (_, i) => {
  const [x, y] = [i % SIDE, Math.floor(i / SIDE)].map((place) => (2.2 * place) / SIDE - 1.1);
  if (x * x + y * y >= 1) return 0;
  const z = Math.sqrt(1 - x * x - y * y);
  let ground = 0.72 + 0.12 * Math.sin(9 * y + 2 * Math.sin(5 * x + 3 * z));
  for (let c = 1; c <= 14; c++) {
    const d = Math.hypot(x - 0.7 * Math.sin(c * 2.4), y - 0.6 * Math.cos(c * 4.1)) / (0.04 + 0.02 * (c % 5));
    ground *= d < 0.85 ? 0.7 : d < 1 ? 1.15 : 1;
  }
  if (y < -0.8 + 0.03 * Math.sin(14 * x)) ground = 1.2;
  return 63 * Math.min(1, ground * Math.max(0.1, 0.8 * z - 0.5 * x - 0.3 * y + 0.1));
});

// The same noise at every setting, so that the slider only scales it. Its period is a prime.
let state = 1971;
const uniform = () => (state = (state * 48271) % 2147483647) / 2147483647;
const NOISE = Float32Array.from({ length: 1000003 }, () => Math.sqrt(-2 * Math.log(uniform())) * Math.cos(2 * Math.PI * uniform()));

/** The hard decisions, the soft values, and the share of bits that flipped. */
function transmit(bytes, sigma, isMsbFirst) {
  const [hard, soft] = [bytes.slice(), new Int8Array(8 * bytes.length)];
  let flips = 0;
  for (let i = 0; i < soft.length; i++) {
    const mask = isMsbFirst ? 128 >> (i & 7) : 1 << (i & 7);
    const sent = bytes[i >> 3] & mask ? -1 : 1;
    const value = sent + sigma * NOISE[i % NOISE.length];
    soft[i] = Math.max(-127, Math.min(127, Math.sign(value) * Math.ceil((48 * Math.abs(value)) / (1 + sigma))));
    if (value * sent < 0) [hard[i >> 3], flips] = [hard[i >> 3] ^ mask, flips + 1];
  }
  return { hard, soft, flipped: flips / soft.length };
}

function reedMuller({ m }) {
  const code = new ReedMuller(m);
  return { sent: code.encode(PICTURE), hard: ({ hard }) => code.decode(hard), soft: ({ soft }) => code.decodeSoft(soft) };
}

function reedSolomon({ standard }) {
  const code = ReedSolomon.standard(standard);
  // A plain stretch of the picture would be taken for a dead carrier.
  const [decoder, { n, k }] = [new SoftDecoder(code, { effort: 3, maxRisk: 1e-3, guard: false }), code];
  const padded = new Uint8Array(Math.ceil(PICTURE.length / k) * k);
  padded.set(PICTURE);
  const soft = ({ hard, soft }) => {
    const { data, failed } = code.decodeStream(hard);
    for (const i of failed) data.set(decoder.decode(soft.subarray(8 * n * i, 8 * n * (i + 1)))?.subarray(0, k) ?? [], k * i);
    return data;
  };
  return { sent: code.encodeStream(padded), isMsbFirst: true, hard: ({ hard }) => code.decodeStream(hard).data, soft };
}

function judged(symbols, milliseconds) {
  const pixels = PICTURE.map((_, i) => symbols[i] & 63);
  return { pixels, wrong: pixels.filter((pixel, i) => pixel !== PICTURE[i]).length, milliseconds };
}

const schemes = {};
onmessage = ({ data: { name, sigma } }) => {
  const scheme = (schemes[name] ??= (CODES[name].m ? reedMuller : reedSolomon)(CODES[name]));
  const received = transmit(scheme.sent, sigma, scheme.isMsbFirst);
  const timed = (decode) => {
    const start = performance.now();
    return judged(decode(received), performance.now() - start);
  };
  postMessage({ flipped: received.flipped, pictures: [judged(transmit(PICTURE, sigma).hard), timed(scheme.hard), timed(scheme.soft)] });
};
postMessage({});
