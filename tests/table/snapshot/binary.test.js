import { Buffer } from "node:buffer";
import { readFileSync } from "node:fs";
import { describe, it } from "node:test";
import { FLAG_KEY, Table } from "@colonnade/table";
import { checksum } from "../../../internal/checksum.ts";
import { stateOf } from "../../../table/state/access.ts";
import { everyKind, everyKindRows } from "../../every_kind.js";
import { format2Rows } from "../../format_2.js";
import { fixture, loadsOrRefuses, range, refused, same, seeded, tableOf } from "../../support.js";

function resealed(bytes) {
  new DataView(bytes.buffer).setUint32(bytes.length - 4, checksum(bytes.subarray(0, -4)), true);
  return bytes;
}

const encodingsOf = (table) =>
  stateOf(table).currentFrame().slabs.flatMap(({ segments }) =>
    segments.map(({ block }) => block.data.constructor.name)
  );

describe("binary snapshots", () => {
  it("of format 1 open whole, in every encoding", () => {
    const table = Table.fromBytes(readFileSync(fixture("format-1.cols")));
    same([[...table], table.schema, table.revision], [everyKindRows(600), everyKind(0).schema, 1]);
    same(table.findBy("key", 1003).__row, 1);
    same(
      new Set(encodingsOf(table)),
      new Set([
        "Numbers",
        "Text",
        "BigIntegers",
        "Bits",
        "Offsets",
        "Constant",
        "Runs",
        "Deltas",
        "Palette",
      ]),
    );
  });

  it("of format 2 open whole, in the encodings that it adds", () => {
    const table = Table.fromBytes(readFileSync(fixture("format-2.cols")));
    same([...table], format2Rows());
    same(encodingsOf(table), ["Offsets", "Offsets", "Offsets", "Text"]);
  });

  it("are refused with a step that leads to no exact integer", () => {
    const bytes = tableOf({ type: "f64" }, range(256, (i) => 1000 * (i * 37 % 256))).toBytes();
    const withStep = (base, step) => {
      const changed = bytes.slice();
      changed.set(new Uint8Array(Float64Array.of(base, step).buffer), bytes.length - 4 - 257 - 16);
      return Table.fromBytes(resealed(changed));
    };
    same(withStep(5, 2).getRow(1), { v: 79 });
    for (const step of [0, -1, 0.5, NaN, Infinity, 2 ** 46]) {
      refused(() => withStep(0, step), "INVALID_SNAPSHOT");
    }
    refused(() => withStep(2 ** 53 - 500, 2), "INVALID_SNAPSHOT");
    refused(() => withStep(1 - 2 ** 53, 2 ** 46), "INVALID_SNAPSHOT");
  });

  it("are sealed with XXH32", () => {
    const hashes = ["", "abc", "Nobody inspects the spammish repetition"].map((text) =>
      checksum(Buffer.from(text))
    );
    same(hashes, [0x02cc5d05, 0x32d153ff, 0xe2293b2f]);
  });

  it("load from any view, and keep none", () => {
    const bytes = everyKind(5).toBytes();
    const shifted = Buffer.concat([Buffer.of(1), bytes]).subarray(1);
    const tables = [bytes.buffer, shifted].map((given) => Table.fromBytes(given));
    for (const view of [bytes, shifted]) view.fill(0);
    for (const table of tables) same([...table], everyKindRows(5));
    refused(() => Table.fromBytes("text"), "INVALID_SNAPSHOT", "Uint8Array");
  });

  it("are refused after any truncation or bit flip", () => {
    const bytes = everyKind(3).query().select("key", "tags", "json").toTable().toBytes();
    for (let length = 0; length < bytes.length; length++) {
      refused(() => Table.fromBytes(bytes.subarray(0, length)), "INVALID_SNAPSHOT");
    }
    for (let bit = 0; bit < 8 * bytes.length; bit++) {
      refused(
        () => Table.fromBytes(bytes.with(bit >> 3, bytes[bit >> 3] ^ 1 << (bit & 7))),
        "INVALID_SNAPSHOT",
      );
    }
    refused(() => Table.fromBytes(resealed(bytes.with(4, 3))), "INVALID_SNAPSHOT", "version 3");
  });

  it("have their keys checked", () => {
    const bytes = tableOf({ type: "u8", flags: FLAG_KEY }, [1, 2]).toBytes();
    refused(() => Table.fromBytes(resealed(bytes.with(-5, 1))), "DUPLICATE_KEY");
  });

  it("load sound or are refused, when mangled and sealed again", () => {
    const below = seeded(2);
    const samples = [everyKind(5), everyKind(600), Table.from(format2Rows())].flatMap((table) =>
      Object.keys(table.schema).map((name) => table.query().select(name).toTable().toBytes())
    );
    const outcomes = range(8000, () => {
      const bytes = samples[below(samples.length)].slice();
      const body = Buffer.from(bytes).indexOf("}]]");
      for (let edits = 1 + below(3); edits > 0; edits--) {
        const at = [below(bytes.length), body + below(40), bytes.length - below(40)][below(3)];
        bytes[at] = [below(256), below(9), 255, bytes[at] + 1][below(4)];
      }
      return loadsOrRefuses(() => Table.fromBytes(resealed(bytes), { maxCells: 20_000 }));
    });
    same(new Set(outcomes), new Set([true, false]));
  });
});

describe("compact", () => {
  it("picks the smallest encoding for each segment", () => {
    for (
      const [type, value, encoding] of [
        ["f64", () => 0.5, "Constant"],
        ["f64", (i) => (i >> 10) + 0.5, "Runs"],
        ["u32", (i) => 5 * i, "Deltas"],
        ["u32", (i) => 1e6 + i * 37 % 251, "Offsets"],
        ["str", (i) => "abc"[i % 3], "Palette"],
        ["f64", Math.sin, "Numbers"],
      ]
    ) {
      const table = tableOf({ type }, range(5000, value));
      const before = table.byteLength;
      table.compact();
      const isAsBuilt = encoding === "Numbers" || encoding === "Offsets";
      same([encodingsOf(table), table.byteLength < before], [[encoding], !isAsBuilt]);
    }
  });

  it("is undone only in the segment that a write touches", () => {
    const table = Table.from(range(20_000, () => ({ a: 1, b: 2 })));
    table.compact();
    table.patchRow(19_999, { b: 3 });
    same(encodingsOf(table), ["Constant", "Constant", "Constant", "Numbers"]);
  });
});
