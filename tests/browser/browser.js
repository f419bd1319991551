// Drives the page in Chromium. Usage: AERD=PROGRAM [SCREENSHOTS=FOLDER] node browser.js
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { after, test } from "node:test";
import { chromium } from "playwright-core";
import { example, serve } from "../contract/daemon.js";

/** @import {BrowserContextOptions, Page} from "playwright-core" */

const find = "command -v chromium || command -v chromium-browser || command -v google-chrome";
const browser = await chromium.launch({
  executablePath: process.env.CHROMIUM ?? `${execFileSync("sh", ["-c", find])}`.trim(),
  args: ["--disable-quic"],
});
after(() => browser.close());
const { url } = await serve();
const MARKUP = "<img src=x>";

/**
 * A test on a fresh page. It also fails on a script error, or on a request to another origin.
 * @param {string} name
 * @param {(page: Page) => Promise<void>} steps
 * @param {BrowserContextOptions} options
 */
function visit(name, steps, options = {}) {
  test(name, async () => {
    const permissions = ["clipboard-read", "clipboard-write"];
    const viewport = { width: 1440, height: 900 };
    const page = await browser.newPage({ baseURL: url, viewport, permissions, ...options });
    /** @type {string[]} */
    const faults = [];
    page.on("pageerror", (error) => faults.push(error.message));
    page.on("request", (request) => {
      if (!/^(blob:)?http:\/\/127\.0\.0\.1:/.test(request.url())) faults.push(request.url());
    });
    await steps(page);
    await page.close();
    assert.deepEqual(faults, []);
  });
}

/** @type {(page: Page, name: string) => Promise<unknown>} */
const picture = async (page, name) =>
  process.env.SCREENSHOTS &&
  page.screenshot({ path: `${process.env.SCREENSHOTS}/${name}.png`, fullPage: name !== "page" });

/** @type {(page: Page, text: string | RegExp) => Promise<void>} */
const sees = (page, text) => page.getByText(text).filter({ visible: true }).first().waitFor();

/** @type {(page: Page, name: string) => Promise<void>} */
const press = (page, name) => page.getByRole("button", { name, exact: true }).click();

/** @type {(page: Page, title: string) => Promise<{axes: string[], series: Record<string, any[]>}>} */
const chart = (page, title) =>
  page.locator(`.card:has(h2:text-is("${title}")) canvas`).evaluate((canvas) => {
    const { data, options } = /** @type {any} */ (window).Chart.getChart(canvas);
    const series = data.datasets.map((/** @type {any} */ set) => [set.label, set.data]);
    return {
      axes: [options.scales.x.title.text, options.scales.y.title.text],
      series: Object.fromEntries(series),
    };
  });

/** @type {(path: string, body: object, method?: string) => Promise<void>} */
async function send(path, body, method = "POST") {
  const response = await fetch(url + path, { method, body: JSON.stringify(body) });
  assert.ok(response.ok, await response.text());
}

visit("the chart, the CSV and the curl line give the same source", async (page) => {
  await page.goto("/#/invert?example=invert-3");
  await sees(page, "The result is ready.");
  await sees(page, "Layer, left out");
  await picture(page, "page");
  const { axes, series } = await chart(page, "Source");
  assert.deepEqual(axes, ["Position x", "Source f (positive removes u)"]);

  await press(page, "Copy curl line");
  await sees(page, "Copied.");
  const line = await page.evaluate(() => navigator.clipboard.readText());
  const reply = JSON.parse(`${execFileSync("sh", ["-c", `${line} -s --noproxy '*'`])}`);
  assert.deepEqual(series.Estimate.map(({ y }) => y), reply.f);

  const [download] = await Promise.all([page.waitForEvent("download"), press(page, "Download CSV")]);
  const rows = readFileSync(await download.path(), "utf8").trim().split("\r\n").slice(1);
  assert.deepEqual(rows.map((row) => Number(row.split(",")[1])), reply.f);
});

visit("own readings, by keyboard, with a refusal on the way", async (page) => {
  const { x, u } = example("river.json").measurements;
  await page.goto("/#/invert?example=own");
  await sees(page, "Nothing to show yet");
  await page.getByLabel("Readings").fill(`x\tu\n${[...x.keys()].map((i) => `${x[i]}\t${u[i]}`).join("\n")}`);
  for (const [name, value] of Object.entries({ k: "0", drift: "0.4", mu: "-20" }))
    await page.locator(`[name="model.${name}"]`).fill(value);
  await page.keyboard.press("Enter");
  await page.locator('[name="model.mu"][aria-invalid]:focus').waitFor();
  await picture(page, "refusal");
  for (const key of ["Home", "Delete", "Enter"]) await page.keyboard.press(key);
  await sees(page, "The result is ready.");
  assert.deepEqual((await chart(page, "Readings")).series.Reading.map(({ y }) => y), u);
});

visit("a spreadsheet's file is read, once its doubt is settled", async (page) => {
  const { x, u } = example("river.json").measurements;
  const rows = [...x.keys()].map((i) => `${x[i]};${`${u[i]}`.replace(".", ",")};7\r\n`);
  const buffer = Buffer.from(`\uFEFFDistance (m);Nitrate (µg/L);pH\r\n${rows.join("")}`, "utf16le");
  await page.goto("/#/invert?example=river");
  await sees(page, "The result is ready.");
  await page.locator("[type=file]").setInputFiles({ name: "a.csv", mimeType: "text/csv", buffer });
  await sees(page, /u_column.*Nitrate \(µg/);
  await page.getByLabel("How to read them").fill("u_column=nitrate");
  await page.keyboard.press("Enter");
  await sees(page, "The result is ready.");
  assert.deepEqual((await chart(page, "Readings")).series.Reading.map(({ y }) => y), u);
});

visit("the slider moves the front", async (page) => {
  await page.goto("/#/forward");
  const front = page.locator(".tile .value").first();
  const last = await front.innerText();
  await picture(page, "forward");
  await page.getByRole("slider").press("Home");
  const [from, to] = [await front.innerText(), last].map((text) => Number(text.slice(4)));
  assert.ok(Math.abs(from - 0.1) < 0.05 && to > 0.5, `${from} to ${to}`);
  assert.ok((await chart(page, "Path of the front")).series.Front.length > 10);
});

visit(
  "a site appears, updates by itself, and shows its names as text",
  async (page) => {
    const { measurements, ...settings } = example("river.json");
    const thresholds = [{ name: MARKUP, reach: [2500, 6500], limit: 0.2 }];
    await page.goto("/#/sites");
    await sees(page, "No sites yet");
    await send("/sites/river", { ...settings, thresholds }, "PUT");
    await page.getByRole("link", { name: "river" }).click();
    await sees(page, "No readings yet");
    for (const hours of [3, 2, 1]) {
      const time = new Date(Date.now() - hours * 3600e3).toISOString();
      await send("/sites/river/measurements", { ...measurements, time });
      await fetch(`${url}/sites/river/reconstruction`, { headers: { Prefer: "wait=60" } });
    }
    await sees(page, /from 3 snapshots/);
    await sees(page, MARKUP);
    await sees(page, "Exceeded");
    assert.equal(await page.locator("main img").count(), 0);
    await picture(page, "site");
  },
  { colorScheme: "dark" },
);

visit(
  "every view fits a phone, in either theme",
  async (page) => {
    const paper = () => page.evaluate(() => getComputedStyle(document.body).backgroundColor);
    for (const [view, text] of Object.entries({
      invert: "The result is ready.",
      forward: "Path of the front",
      sites: "river",
      "sites/river": "Latest readings",
    })) {
      await page.goto(`/#/${view}`);
      await sees(page, text);
      assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 360, view);
      await picture(page, `phone-${view.replace("/", "-")}`);
    }
    const light = await paper();
    await press(page, "Switch to the dark theme");
    assert.notEqual(await paper(), light);
  },
  { viewport: { width: 360, height: 740 } },
);

visit("a guarded service asks for its token, and an outage shows", async (page) => {
  const guarded = await serve({ AERD_READ_TOKEN: "secret" });
  await page.goto(`${guarded.url}/#/sites`);
  await page.getByLabel("Token", { exact: true }).fill("secret");
  await press(page, "Use token");
  await sees(page, "No sites yet");
  guarded.daemon.kill();
  await sees(page, "Not live");
});
