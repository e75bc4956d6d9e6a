// The page, in Chromium, from a server of this test's own.
import assert from "node:assert/strict";
import { once } from "node:events";
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import { basename, extname } from "node:path";
import test from "node:test";

import puppeteer from "puppeteer-core";

test("the slider and the codes change the three pictures", async (t) => {
  const server = createServer(async (request, response) => {
    const name = basename(request.url) || "index.html";
    response.setHeader("Content-Type", { ".html": "text/html", ".js": "text/javascript" }[extname(name)] ?? "application/wasm");
    response.end(await readFile(new URL(`../js/${name}`, import.meta.url)));
  });
  t.after(() => server.close());
  await once(server.listen(0, "127.0.0.1"), "listening");
  const browser = await puppeteer.launch({ executablePath: "/usr/bin/chromium", args: ["--no-sandbox"] });
  t.after(() => browser.close());
  const [page, errors] = [await browser.newPage(), []];
  page.on("pageerror", (error) => errors.push(error));
  await page.setViewport({ width: 1100, height: 720 });
  await page.goto(`http://127.0.0.1:${server.address().port}/`);

  const shown = async () => {
    await page.waitForSelector('#panels[aria-busy="false"] ::-p-text(wrong pixels)');
    const wrong = await page.$$eval("figcaption output", (all) => all.map(({ value }) => parseInt(value.replace(",", ""))));
    return { wrong, pictures: await page.$$eval("canvas", (all) => all.map((canvas) => canvas.toDataURL())) };
  };
  const names = await page.$$eval("option", (all) => all.map(({ value }) => value));
  assert.equal(names.length, 4);
  for (const name of names) {
    await page.select("#code", name);
    const { wrong: [uncoded, hard, soft], pictures } = await shown();
    assert.ok(uncoded > hard && hard > 2 * soft && new Set(pictures).size === 3, `${name}: ${[uncoded, hard, soft]}`);
    await page.screenshot({ path: `${name}.png` });

    const slider = await (await page.$("#noise")).boundingBox();
    await page.mouse.move(slider.x + slider.width / 2, slider.y + slider.height / 2);
    await page.mouse.down();
    await page.mouse.move(slider.x, slider.y + slider.height / 2, { steps: 5 });
    await page.mouse.up();
    const quiet = await shown();
    assert.ok(quiet.wrong[0] > 0 && quiet.wrong[1] + quiet.wrong[2] === 0 && quiet.pictures[1] === quiet.pictures[2], `${name}: ${quiet.wrong}`);
  }
  assert.deepEqual(errors, []);
});
