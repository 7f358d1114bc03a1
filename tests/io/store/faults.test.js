// Each file operation of a store's life goes wrong in turn.
import { ok } from "node:assert";
import fs from "node:fs";
import { basename } from "node:path";
import { describe, it } from "node:test";
import { openStore } from "@colonnade/table/store";
import { inTemporaryFolder, range, refused, same, thrownBy } from "../../support.js";
import { contentsOf, SCHEMA, tableAt, writeNext } from "./script.js";

const OPERATIONS = [
  "mkdirSync",
  "openSync",
  "readSync",
  "writeSync",
  "fchmodSync",
  "ftruncateSync",
  "fsyncSync",
  "fdatasyncSync",
  "renameSync",
  "unlinkSync",
];
const COMMITS = 8;
const EXPECTED = range(COMMITS + 1, (revision) => contentsOf(tableAt(revision)));
const FAULT = Object.assign(new Error("no space left on device"), { code: "ENOSPC" });

/** Runs `work` with each file operation passed to `intercept(name, args, perform)`. */
async function intercepted(intercept, work) {
  const real = { ...fs };
  let isNested = false;
  for (const name of OPERATIONS) {
    fs[name] = (...args) => {
      if (isNested) return real[name](...args);
      isNested = true;
      try {
        return intercept(name, args, (given = args) => real[name](...given));
      } finally {
        isNested = false;
      }
    };
  }
  try {
    return await work();
  } finally {
    for (const name of OPERATIONS) fs[name] = real[name];
  }
}

/** A write gets halfway. */
function cutShort(name, [file, bytes, at, length, position], perform) {
  if (name === "writeSync") return perform([file, bytes, at, Math.ceil(length / 2), position]);
}

function expectFault(error) {
  if (error !== FAULT) throw error;
}

/** Makes a store, fills it and reopens it halfway. It goes on after a fault, as far as it may. */
async function live(folder, durability, progress) {
  for (const last of [COMMITS / 2, COMMITS]) {
    const store = await openStore(folder, { schema: SCHEMA, durability, onError: expectFault });
    const { table } = store;
    try {
      while (table.revision < last) {
        const { revision } = table;
        try {
          writeNext(table);
        } catch (error) {
          expectFault(error);
          same(contentsOf(table), EXPECTED[revision]);
          continue;
        }
        if (durability === "batch" && revision % 2 === 0) continue;
        await store.flush();
        progress.acknowledged = table.revision;
        if (revision % 4 === 1) await store.checkpoint().catch(expectFault);
      }
    } finally {
      await store.close();
    }
  }
}

async function revisionIn(folder) {
  const { table, close } = await openStore(folder, { schema: SCHEMA });
  await close();
  same(contentsOf(table), EXPECTED[table.revision]);
  return table.revision;
}

for (const durability of ["commit", "batch"]) {
  describe(`a store with "${durability}"`, () => {
    it("has just the acknowledged commits, whichever operation fails", () =>
      inTemporaryFolder(async (path) => {
        let faulty = 0;
        for (let count = Infinity; faulty <= count; faulty++) {
          const progress = { acknowledged: 0 };
          count = 0;
          const fail = (name, args, perform) => {
            if (count++ !== faulty) return perform();
            cutShort(name, args, perform);
            throw FAULT;
          };
          await intercepted(
            fail,
            () => live(path(`${faulty}`), durability, progress).catch(expectFault),
          );
          same(await revisionIn(path(`${faulty}`)), progress.acknowledged, `operation ${faulty}`);
        }
        ok(faulty > 50, `only ${faulty} operations`);
      }));

    it("opens whole if it stops at any operation, also with writes in parts", () =>
      inTemporaryFolder(async (path) => {
        const progress = { acknowledged: 0 };
        const stops = [];
        const copyFolder = (name, args, perform) => {
          const result = name === "writeSync" && args[3] > 12
            ? cutShort(name, args, perform)
            : perform();
          const copy = path(`${stops.length}`);
          fs.mkdirSync(copy);
          for (const file of fs.readdirSync(path("s")).filter((file) => !file.endsWith(".lock"))) {
            fs.copyFileSync(path(`s/${file}`), `${copy}/${file}`);
          }
          stops.push(progress.acknowledged);
          return result;
        };
        await intercepted(copyFolder, () => live(path("s"), durability, progress));
        for (const [i, acknowledged] of stops.entries()) {
          const extra = await revisionIn(path(`${i}`)) - acknowledged;
          ok(extra === 0 || extra === (durability === "batch" ? 2 : 1), `operation ${i}`);
        }
        same(stops.at(-1), COMMITS);
      }));
  });
}

describe("a store's files", () => {
  it("are synced before what depends on them, the folder too", () =>
    inTemporaryFolder(async (path) => {
      const names = new Map();
      let steps = [];
      const note = (name, [target], perform) => {
        const result = perform();
        if (name === "openSync") names.set(result, basename(target));
        else steps.push(`${name.slice(0, -4)} ${names.get(target) ?? basename(target)}`);
        return result;
      };
      await intercepted(note, async () => {
        const store = await openStore(path("s"), { schema: SCHEMA });
        steps = [];
        writeNext(store.table);
        await store.checkpoint();
        same(steps, [
          "write commits.wal",
          "fdatasync commits.wal",
          "fchmod table.cols.new",
          "write table.cols.new",
          "fsync table.cols.new",
          "rename table.cols.new",
          "fsync s",
          "ftruncate commits.wal",
          "fsync commits.wal",
        ]);
        await store.close();
      });
    }));

  const failing = (...names) => (name, _args, perform) => {
    if (names.includes(name)) throw FAULT;
    return perform();
  };

  it("take no further commit until a failed one is cut off, and no listener hears of it", () =>
    inTemporaryFolder(async (path) => {
      const { table, close } = await openStore(path("s"), { schema: SCHEMA });
      const heard = [];
      table.subscribe(({ revision }) => heard.push(revision));
      for (const names of [["fdatasyncSync", "ftruncateSync"], ["ftruncateSync"]]) {
        same(await intercepted(failing(...names), () => thrownBy(() => writeNext(table))), FAULT);
      }
      writeNext(table);
      await close();
      same([heard, await revisionIn(path("s"))], [[1], 1]);
    }));

  it("refuse writes after a batch is lost, and report one that nobody flushed", () =>
    inTemporaryFolder(async (path) => {
      let onError;
      const reported = new Promise((resolve) => onError = resolve);
      const store = await openStore(path("s"), { schema: SCHEMA, durability: "batch", onError });
      writeNext(store.table);
      same(await intercepted(failing("fdatasyncSync"), () => reported), FAULT);
      same(refused(() => writeNext(store.table), "INVALID_STATE").cause, FAULT);
      for (const call of [store.flush, store.close]) {
        same(await call().catch((error) => error), FAULT);
      }
      same(await revisionIn(path("s")), 0);
    }));

  it("keep the commits in the log while checkpoints fail", () =>
    inTemporaryFolder(async (path) => {
      const errors = [];
      const schema = { text: { type: "str" } };
      const store = await openStore(path("s"), { schema, onError: (error) => errors.push(error) });
      await intercepted(failing("renameSync"), () => store.table.addRow({ text: "x".repeat(1e6) }));
      await store.close();
      const again = await openStore(path("s"));
      await again.close();
      same([errors, again.table.length], [[FAULT], 1]);
    }));
});
