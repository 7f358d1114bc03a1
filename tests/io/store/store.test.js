import { ok } from "node:assert";
import fs from "node:fs";
import { describe, it } from "node:test";
import { pathToFileURL } from "node:url";
import { OPTIONAL, Table } from "@colonnade/table";
import { openStore } from "@colonnade/table/store";
import { checksum } from "../../../internal/checksum.ts";
import { everyKind } from "../../every_kind.js";
import {
  fixture,
  inTemporaryFolder,
  range,
  refused,
  rejected,
  same,
  seeded,
} from "../../support.js";
import { contentsOf, SCHEMA, tableAt, writeNext } from "./script.js";

async function tableIn(folder, opts) {
  const store = await openStore(folder, opts);
  await store.close();
  return store.table;
}

const filesOf = (folder) =>
  Object.fromEntries(
    fs.readdirSync(folder).map((name) => [name, fs.readFileSync(`${folder}/${name}`)]),
  );

/** Makes three small commits, and gives where each ends in the log. */
async function threeCommits(folder) {
  const { table, close } = await openStore(folder, { schema: SCHEMA });
  const ends = range(3, () => (writeNext(table), fs.statSync(`${folder}/commits.wal`).size));
  await close();
  return ends;
}

describe("a store", () => {
  it("keeps every kind of column, in small commits and large", () =>
    inTemporaryFolder(async (path) => {
      const expected = everyKind(300);
      const store = await openStore(pathToFileURL(path("a/b")), { schema: expected.schema });
      for (const row of expected.slice(0, 10)) store.table.addRow(row);
      store.table.addRows(expected.slice(10));
      await store[Symbol.asyncDispose]();
      same(contentsOf(await tableIn(path("a/b"))), [11, expected.schema, [...expected]]);
    }));

  it("opens the fixture of its first format", () =>
    inTemporaryFolder(async (path) => {
      for (const name of ["table.cols", "commits.wal"]) {
        fs.copyFileSync(fixture(`store-1/${name}`), path(name));
      }
      same(contentsOf(await tableIn(path(""))), contentsOf(tableAt(9)));
    }));

  it("logs nothing of what is rolled back, even if asked to from inside", () =>
    inTemporaryFolder(async (path) => {
      const { table, checkpoint, close } = await openStore(path("s"), { schema: SCHEMA });
      let asked;
      const abandon = () => {
        table.clear();
        asked = checkpoint();
        table.addRow({});
      };
      table.transaction(() => {
        writeNext(table);
        refused(() => table.transaction(abandon), "INVALID_VALUE");
      });
      await asked;
      refused(() => table.transaction(abandon), "INVALID_VALUE");
      await asked;
      await close();
      same(contentsOf(await tableIn(path("s"))), contentsOf(tableAt(1)));
    }));

  it("refuses writes after close, but can be read and copied", () =>
    inTemporaryFolder(async (path) => {
      const store = await openStore(path("s"), { schema: SCHEMA, durability: "batch" });
      writeNext(store.table);
      await Promise.all([store.checkpoint(), store.close(), store.close(), store.flush()]);
      refused(() => store.table.addRow({ id: 9, tag: "", count: 0 }), "INVALID_STATE", "closed");
      await rejected(store.checkpoint(), "INVALID_STATE", "closed");
      const copy = store.table.copy();
      writeNext(copy);
      same([copy.revision, (await tableIn(path("s"))).revision], [2, 1]);
    }));

  it("checks its options and an old store's schema, and leaves nothing behind", () =>
    inTemporaryFolder(async (path) => {
      await rejected(openStore(path("s")), "INVALID_INPUT", "no store");
      await rejected(openStore(path("s"), { schema: { a: { type: "?" } } }), "INVALID_SCHEMA");
      await rejected(openStore(path("s"), { shema: SCHEMA }), "INVALID_INPUT", '"schema"');
      await rejected(openStore(path("s"), { schema: SCHEMA, durability: "no" }), "INVALID_INPUT");
      same(fs.readdirSync(path("")), []);
      await threeCommits(path("s"));
      await rejected(
        openStore(path("s"), { schema: { id: { type: "str" } } }),
        "INVALID_SNAPSHOT",
        '"id"',
      );
      same((await tableIn(path("s"), { schema: { extra: { type: "i64" } } })).length, 3);
    }));

  it("keeps what expires, and what it replays as a replica", () =>
    inTemporaryFolder(async (path) => {
      const schema = { due: { type: "date", cardinality: OPTIONAL } };
      const { table, close } = await openStore(path("s"), { schema, expiry: { column: "due" } });
      const primary = new Table(schema);
      primary.subscribe((commit) => table.replay(commit));
      primary.addRows([{ due: new Date(0) }, {}]);
      table.replay({ revision: 2, changes: [{ op: "reindex" }] });
      table.expire();
      await close();
      same(contentsOf(await tableIn(path("s"))), [3, table.schema, [{ due: null }]]);
    }));

  it("stays within three times its snapshot and a megabyte, as the table grows and shrinks", () =>
    inTemporaryFolder(async (path) => {
      const { table, close } = await openStore(path("s"), { schema: { text: { type: "str" } } });
      const below = seeded(1);
      const text = () => range(500, () => below(1e9)).join();
      const writes = [
        ...range(30, () => () => table.addRows(range(20, () => ({ text: text() })))),
        ...range(300, (i) => () => table.patchRow(i % 3, { text: text() + text() })),
        ...range(6, () => () => table.splice(0, 99)),
      ];
      writes.forEach((write, i) => {
        write();
        if (i % 10 > 0 && i < 330) return;
        const size = Object.values(filesOf(path("s"))).reduce((sum, file) => sum + file.length, 0);
        ok(size <= 3 * table.toBytes().length + 1e6, `${size} bytes after write ${i}`);
      });
      await close();
      ok((await tableIn(path("s"))).equals(table));
    }));
});

describe("a damaged store", () => {
  it("drops a last record that is cut short, garbled or zeroed, and goes on", () =>
    inTemporaryFolder(async (path) => {
      const [, start, end] = await threeCommits(path("s"));
      const log = fs.readFileSync(path("s/commits.wal"));
      const tails = [
        ...range(Math.ceil((end - start) / 7), (i) => log.subarray(0, start + 1 + 7 * i)),
        ...[start, start + 20].map((from) => Uint8Array.from(log).fill(0, from)),
      ].filter((torn) => torn.length < end || torn.at(-1) === 0);
      for (const torn of tails) {
        fs.writeFileSync(path("s/commits.wal"), torn);
        const { table, close } = await openStore(path("s"));
        same(table.revision, 2);
        writeNext(table);
        await close();
        same(fs.readFileSync(path("s/commits.wal")), log);
      }
    }));

  it("drops a torn record in the room that a long log keeps", () =>
    inTemporaryFolder(async (path) => {
      const { table, close } = await openStore(path("s"), { schema: { text: { type: "str" } } });
      for (const length of [40_000, 10, 10]) table.addRow({ text: "x".repeat(length) });
      const open = fs.readFileSync(path("s/commits.wal"));
      await close();
      const { size } = fs.statSync(path("s/commits.wal"));
      ok(open.length > size);
      for (const [end, length] of [[size, 3], [size - 5, 2]]) {
        fs.writeFileSync(path("s/commits.wal"), open.fill(0, end));
        same((await tableIn(path("s"))).length, length);
      }
    }));

  it("refuses damage anywhere else, and changes no file", () =>
    inTemporaryFolder(async (path) => {
      const [first, second] = await threeCommits(path("s"));
      const sound = filesOf(path("s"));
      const flips = (name, end) =>
        range(end, (at) => [
          name,
          sound[name].map((byte, i) => i === at ? byte ^ 1 << at % 8 : byte),
        ]);
      const without = (from, to) => [
        "commits.wal",
        sound["commits.wal"].filter((_, i) => i < from || i >= to),
      ];
      const damages = [
        ...flips("commits.wal", second),
        ...flips("table.cols", 20),
        without(first, second),
        without(first + 17, second),
        without(9, Infinity),
        ["commits.wal"],
        ["table.cols"],
      ];
      for (const [name, bytes] of damages) {
        if (bytes) fs.writeFileSync(path(`s/${name}`), bytes);
        else fs.rmSync(path(`s/${name}`));
        const before = filesOf(path("s"));
        await rejected(openStore(path("s"), { schema: SCHEMA }), "INVALID_SNAPSHOT", name);
        same(filesOf(path("s")), before);
        fs.writeFileSync(path(`s/${name}`), sound[name]);
      }
    }));

  it("refuses a last record of a newer format, instead of dropping it", () =>
    inTemporaryFolder(async (path) => {
      const [, start] = await threeCommits(path("s"));
      const log = fs.readFileSync(path("s/commits.wal"));
      log[start] = 2;
      log.writeInt32LE(checksum(log.subarray(start, start + 12)) ^ log.readInt32LE(8), start + 12);
      fs.writeFileSync(path("s/commits.wal"), log);
      await rejected(openStore(path("s")), "INVALID_SNAPSHOT", "version 2", "newer release");
    }));
});
