// Drives the explorer in Chromium: `deno task test:browser`. With SCREENSHOT=path, it also saves a picture.
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import process from "node:process";
import { chromium } from "playwright-core";
import { serve } from "../../examples/explorer/server.ts";
import { readFlights } from "../../examples/flights.ts";
import { same } from "../support.js";

const executablePath = process.env.PATH.split(delimiter).map((folder) => join(folder, "chromium"))
  .find(existsSync);
const QUIET = [
  "--disable-gpu",
  "--disable-quic",
  "--no-first-run",
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
];
const MARKUP = "<img src=x>";

Deno.test({ name: "the explorer", sanitizeOps: false, sanitizeResources: false }, async (test) => {
  same(executablePath !== undefined, true, "chromium must be on the PATH");
  const flights = await readFlights();
  const server = await serve(flights, 0);
  const origin = `http://127.0.0.1:${server.addr.port}`;
  const browser = await chromium.launch({ executablePath, args: QUIET });

  async function visit(path, work) {
    const page = await browser.newPage({ viewport: { width: 1240, height: 765 } });
    const problems = [];
    page.on("pageerror", (error) => problems.push(error.message));
    page.on(
      "request",
      (request) => request.url().startsWith(origin) || problems.push(request.url()),
    );
    await page.goto(origin + path);
    const shows = (query) =>
      page.locator(`#status b:text-is("${query.count().toLocaleString("en-US")}")`).waitFor({
        timeout: 60_000,
      });
    await shows(flights.query());
    await work(page, shows);
    await page.close();
    same(problems, []);
  }

  for (const [path, kernels] of [["/", "simd"], ["/?plain", "plain"]]) {
    await test.step(`follows drags and picks on ${kernels} kernels`, () =>
      visit(path, async (page, shows) => {
        same(
          (await page.textContent("#status")).match(/in [\d.]+ ms · (\w+) kernels$/)[1],
          kernels,
        );
        const { x, y, width } = await page.locator("#distance .u-over").boundingBox();
        const moveTo = (miles) => page.mouse.move(x + width * miles / 3000, y + 50, { steps: 3 });
        await moveTo(550);
        await page.mouse.down();
        await moveTo(950);
        await shows(flights.query().where({ distance: { gte: 500, lt: 1000 } }));
        await moveTo(1850);
        await page.mouse.up();
        await page.locator("#origin button", { hasText: "ORD" }).click();
        const chosen = () =>
          flights.query().where({ distance: { gte: 500, lt: 1900 }, origin: "ORD" });
        await shows(chosen());
        same(
          await page.locator("td:last-child").first().textContent(),
          chosen().max("delay").toLocaleString("en-US"),
        );
        if (process.env.SCREENSHOT && kernels === "simd") {
          await page.screenshot({ path: process.env.SCREENSHOT });
        }

        await moveTo(2500);
        await page.mouse.down();
        await page.mouse.up();
        await shows(flights.query().where({ origin: "ORD" }));
        await page.click("#reset");
        await shows(flights.query());
      }));
  }

  await test.step("shows updated data, as text", async () => {
    const update = {
      method: "PATCH",
      headers: { "content-type": "application/json" },
      body: JSON.stringify({ origin: MARKUP }),
    };
    same(
      (await (await fetch(`${origin}/api/flights?delay.gte=60`, update)).json()).updated > 0,
      true,
    );
    await visit("/", async (page) => {
      same(await page.locator("td:nth-child(2)").first().textContent(), MARKUP);
      same([
        await page.locator("#origin b", { hasText: MARKUP }).count(),
        await page.locator("img").count(),
      ], [1, 0]);
    });
  });

  await browser.close();
  await server.shutdown();
});
