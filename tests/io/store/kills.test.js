import { ok } from "node:assert";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { readdirSync, writeFileSync } from "node:fs";
import process from "node:process";
import { describe, it } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import { openStore } from "@colonnade/table/store";
import { inTemporaryFolder, range, rejected, same, seeded } from "../../support.js";
import { contentsOf, SCHEMA, tableAt } from "./script.js";

const CHILD = fileURLToPath(new URL("child.js", import.meta.url));
const FLAGS = globalThis.Deno ? ["run", "--allow-read", "--allow-write", "--no-prompt"] : [];

/** Starts a writer, runs `meanwhile` after its first commit, and kills it. Gives its last revision. */
async function killed(folder, durability, meanwhile) {
  const child = spawn(process.execPath, [...FLAGS, CHILD, folder, durability], {
    stdio: ["ignore", "pipe", "inherit"],
  });
  let output = "";
  child.stdout.on("data", (text) => output += text);
  const closed = once(child, "close");
  try {
    await Promise.race([once(child.stdout, "data"), closed]);
    await meanwhile();
  } finally {
    child.kill("SIGKILL");
  }
  same((await closed)[1], "SIGKILL");
  return Number(output.split("\n").at(-2));
}

describe("a store whose process is killed", () => {
  for (const [durability, unacknowledged] of [["commit", 1], ["batch", 3]]) {
    it(`has every acknowledged commit and no part of another, with "${durability}"`, () =>
      inTemporaryFolder(async (path) => {
        const below = seeded(unacknowledged);
        for (let round = 0; round < 6; round++) {
          const acknowledged = await killed(path("s"), durability, () => sleep(below(60)));
          // Every other child finds the folder just as the last one left it.
          if (round % 2 === 0) continue;
          const { table, close } = await openStore(path("s"));
          await close();
          ok(table.revision >= acknowledged && table.revision <= acknowledged + unacknowledged);
          same(contentsOf(table), contentsOf(tableAt(table.revision)));
          same(readdirSync(path("s")).sort(), ["commits.wal", "table.cols"]);
        }
      }));
  }
});

describe("a store's lock", () => {
  it("refuses a second process while the first lives", () =>
    inTemporaryFolder(async (path) => {
      const refusal = () => rejected(openStore(path("s")), "INVALID_STATE", "already open");
      await killed(path("s"), "commit", refusal);
      await (await openStore(path("s"))).close();
    }));

  it("lets one of several openers in one process through", () =>
    inTemporaryFolder(async (path) => {
      const openers = await Promise.allSettled(
        range(3, () => openStore(path("s"), { schema: SCHEMA })),
      );
      same(openers.map(({ reason }) => reason?.code), [
        undefined,
        "INVALID_STATE",
        "INVALID_STATE",
      ]);
      await openers[0].value.close();
    }));

  it("clears itself when another process has the dead one's number", {
    skip: process.platform !== "linux",
  }, () =>
    inTemporaryFolder(async (path) => {
      writeFileSync(path(`${process.pid}-0000000012-ab.lock`), "");
      await (await openStore(path(""), { schema: SCHEMA })).close();
      same(readdirSync(path("")).sort(), ["commits.wal", "table.cols"]);
    }));
});
