import { rejects } from "node:assert";
import * as fs from "node:fs";
import process from "node:process";
import { describe, it } from "node:test";
import { gunzipSync, gzipSync } from "node:zlib";
import { Table } from "@colonnade/table";
import { readTable, writeTable } from "@colonnade/table/file";
import { inTemporaryFolder, range, rejected, same } from "../support.js";

const one = Table.from([{ a: 1, b: "=x" }]);
/** About 4 MB as text. */
const long = Table.from(range(40_000, (n) => ({ n, text: `é${n}`.padEnd(90, "x") })));
const textAt = (path) => fs.readFileSync(path, "utf8");
const codeOf = (promise) => promise.catch((error) => error.code);
const inFolder = (title, work) => it(title, () => inTemporaryFolder(work));

describe("writeTable", () => {
  inFolder("passes options to the format, as they were at the call", async (pathOf) => {
    const opts = { delimiter: ";", escapeFormulas: false };
    const writing = writeTable(pathOf("a.csv"), one, opts);
    opts.delimiter = "|";
    await writing;
    same(textAt(pathOf("a.csv")), "a;b\n1;=x\n");
    await rejected(
      writeTable(pathOf("a.csv"), one, { delimter: ";" }),
      "INVALID_INPUT",
      "delimiter",
    );
    await rejected(writeTable(pathOf("a.cols"), one, opts), "INVALID_INPUT", "no option");
  });

  inFolder("writes through a dangling link, but not a circle of links", async (pathOf) => {
    fs.symlinkSync("new.csv", pathOf("link.csv"));
    await writeTable(pathOf("link.csv"), one);
    same(fs.readlinkSync(pathOf("link.csv")), "new.csv");
    same(textAt(pathOf("new.csv")), "a,b\n1,'=x\n");
    fs.symlinkSync("loop.csv", pathOf("loop.csv"));
    await rejects(writeTable(pathOf("loop.csv"), one), /ELOOP|symbolic links/);
  });

  inFolder("refuses a read-only file, even for root", async (pathOf) => {
    fs.writeFileSync(pathOf("a.csv"), "old", { mode: 0o444 });
    same(await codeOf(writeTable(pathOf("a.csv"), one)), "EACCES");
    same([textAt(pathOf("a.csv")), fs.readdirSync(pathOf(""))], ["old", ["a.csv"]]);
  });

  inFolder("keeps the owner and mode, and leaves other hard links as they were", async (pathOf) => {
    fs.writeFileSync(pathOf("a.csv"), "old");
    if (process.getuid() === 0) fs.chownSync(pathOf("a.csv"), 1234, 5678);
    fs.chmodSync(pathOf("a.csv"), 0o660);
    fs.linkSync(pathOf("a.csv"), pathOf("backup.csv"));
    await writeTable(pathOf("a.csv"), one);
    const [now, before] = ["a.csv", "backup.csv"].map((name) => fs.statSync(pathOf(name)));
    same([now.uid, now.gid, now.mode, now.size], [before.uid, before.gid, before.mode, 10]);
    same(textAt(pathOf("backup.csv")), "old");
  });

  inFolder("leaves the old file when a late row fails", async (pathOf) => {
    const table = long.copy();
    table.addRows([{ n: 0, text: "\ud800" }]);
    for (const name of ["a.csv", "a.csv.gz"]) {
      fs.writeFileSync(pathOf(name), "old");
      await rejected(writeTable(pathOf(name), table), "INVALID_VALUE", "row 40000");
      same(textAt(pathOf(name)), "old");
    }
    same(fs.readdirSync(pathOf("")).length, 2);
  });
});

describe("extensions", () => {
  for (const extension of ["csv", "tsv", "ndjson", "json"]) {
    inFolder(`take .gz after .${extension}`, async (pathOf) => {
      const path = pathOf(`a.${extension}`);
      await Promise.all([writeTable(path, long), writeTable(`${path}.gz`, long)]);
      same(gunzipSync(fs.readFileSync(`${path}.gz`)).equals(fs.readFileSync(path)), true);
      same([...await readTable(`${path}.gz`)], [...long]);
    });
  }

  inFolder("read gzip of several members, and refuse it when damaged", async (pathOf) => {
    const path = pathOf("a.csv.GZ");
    fs.writeFileSync(path, gzipSync("a\n1\n"));
    fs.appendFileSync(path, gzipSync("2\n"));
    same([...await readTable(path)], [{ a: 1 }, { a: 2 }]);
    for (const bytes of ["a\n1\n", gzipSync("a\n1\n").subarray(0, -5)]) {
      fs.writeFileSync(path, bytes);
      await rejected(readTable(path), "INVALID_INPUT", "gzip");
    }
    await rejected(readTable(pathOf("a.parquet.gz")), "INVALID_INPUT", ".csv.gz");
  });

  inFolder("take .feather for Arrow, and pass over options of CSV", async (pathOf) => {
    await writeTable(pathOf("a.feather"), one);
    same(textAt(pathOf("a.feather")).slice(0, 6), "ARROW1");
    same([...await readTable(pathOf("a.feather"), { delimiter: ";" })], [...one]);
  });
});

describe("readTable", () => {
  for (const extension of ["csv", "tsv", "ndjson", "tsv.gz"]) {
    inFolder(`takes .${extension} in pieces, and can stop between them`, async (pathOf) => {
      const path = pathOf(`a.${extension}`);
      await writeTable(path, long);
      const shares = [];
      await readTable(path, { onProgress: (share) => shares.push(share) });
      same([shares[0], shares.at(-1), shares], [0, 1, [...new Set(shares)].sort()]);
      const first = await readTable(path, { columns: ["n"], limit: 2 });
      same([...first], [{ n: 0 }, { n: 1 }]);
      await rejected(readTable(path, { limt: 2 }), "INVALID_INPUT", '"limit"');
      // Compressed, the file is a single piece.
      if (extension.endsWith(".gz")) return;

      same(shares.length > 4, true);
      const controller = new AbortController();
      const { signal } = controller;
      const onProgress = (share) => share > 0 && controller.abort(share);
      same(await readTable(path, { signal, onProgress }).catch((reason) => reason), shares[1]);
    });
  }

  inFolder("reads back the empty string and null", async (pathOf) => {
    for (const names of [["a"], ["a", "b"]]) {
      const rowOf = (value) => Object.fromEntries(names.map((name) => [name, value]));
      const table = Table.from([null, "", "x", "", null].map(rowOf));
      await writeTable(pathOf("a.csv"), table);
      same([...await readTable(pathOf("a.csv"), { schema: table.schema })], [...table]);
    }
  });
});
