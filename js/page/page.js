// The controls and the pictures. Decoding runs in a worker, so that the slider never sticks.
import { CODES, SIDE } from "./codes.js";

const [code, noise, flips, panels, status] = ["code", "noise", "flips", "panels", "status"].map((id) => document.getElementById(id));
const worker = new Worker("worker.js", { type: "module" });
let [isBusy, isStale] = [true, true];

function request() {
  isStale = isBusy;
  panels.ariaBusy = "true";
  if (isBusy) return;
  isBusy = true;
  worker.postMessage({ name: code.value, sigma: noise.valueAsNumber });
}

function choose() {
  const [least, most, start] = CODES[code.value].noise;
  Object.assign(noise, { min: least, max: most, step: (most - least) / 200 }).value = start;
  request();
}

function draw(figure, { pixels, wrong, milliseconds }) {
  const [canvas, image] = [figure.querySelector("canvas"), new ImageData(SIDE, SIDE)];
  pixels.forEach((pixel, i) => image.data.fill((pixel * 255) / 63, 4 * i, 4 * i + 3).fill(255, 4 * i + 3, 4 * i + 4));
  Object.assign(canvas, { width: SIDE, height: SIDE }).getContext("2d").putImageData(image, 0, 0);
  const time = milliseconds === undefined ? "" : `, in ${milliseconds.toFixed(1)} ms`;
  figure.querySelector("output").value = `${wrong.toLocaleString("en")} wrong pixels${time}`;
}

worker.onmessage = ({ data }) => {
  if (data.pictures) {
    data.pictures.forEach((picture, i) => draw(panels.children[i], picture));
    flips.value = `${(100 * data.flipped).toFixed(2)}% of the bits arrive wrong`;
    status.textContent = "All decoding runs in this browser, in WebAssembly.";
  }
  isBusy = false;
  panels.ariaBusy = "false";
  if (isStale) request();
};
worker.onerror = (event) => (status.textContent = `The decoders failed: ${event.message ?? "they could not be loaded"}`);

code.append(...Object.entries(CODES).map(([name, { label }]) => new Option(label, name)));
code.onchange = choose;
noise.oninput = request;
choose();
