import { describe, it } from "node:test";
import {
  FLAG_BITMAP,
  FLAG_DICT,
  OPTIONAL,
  registerColumnType,
  Table,
  ZERO_PLUS,
} from "@colonnade/table";
import { fromArrow, toArrow } from "@colonnade/table/arrow";
import { ids, refused, same, tableOf } from "../support.js";

const FLAG_LOUD = 1 << 16;

registerColumnType("pair", {
  storage: { type: "i16vec", cardinality: [2, 2] },
  encode: ({ x, y }) => [x, y],
  decode: ([x, y]) => ({ x, y }),
  validate: (value) => typeof value === "object",
});
registerColumnType("path", {
  storage: { type: "str", cardinality: ZERO_PLUS },
  encode: (path) => path.split("/"),
  decode: (parts, { flags }) => flags & FLAG_LOUD ? parts.join("/").toUpperCase() : parts.join("/"),
  flags: FLAG_LOUD,
});

describe("custom types", () => {
  for (
    const [spec, a, b] of [
      [{ type: "pair", flags: FLAG_BITMAP, default: { x: 0, y: 0 } }, { x: 1, y: 2 }, {
        x: 2,
        y: 1,
      }],
      [{ type: "path", flags: FLAG_BITMAP | FLAG_DICT, cardinality: OPTIONAL }, "a/b", "a"],
    ]
  ) {
    it(`on ${spec.type}'s storage are whole values in terms, groups, snapshots and commits`, () => {
      const table = tableOf(spec, [a, b, a, null]);
      const values = [a, b, a, spec.default ?? null];
      same([ids(table.query().where("v", b)), ids(table.query().where({ v: { eq: a } }))], [[1], [
        0,
        2,
      ]]);
      same([...table.query().groupBy("v").aggregate({ n: "count" })], [{ v: a, n: 2 }, {
        v: b,
        n: 1,
      }, { v: values[3], n: 1 }]);
      for (
        const copy of [
          Table.load(JSON.stringify(table)),
          Table.fromBytes(table.toBytes()),
          fromArrow(toArrow(table)),
        ]
      ) {
        same([copy.columns.v.toArray(), copy.schema], [values, table.schema]);
      }
      const replica = table.copy();
      table.subscribe((commit) => replica.replay(JSON.parse(JSON.stringify(commit))));
      table.addBatch({ v: [b] });
      table.patchRow(0, { v: b });
      same([...replica.columns.v], [b, ...values.slice(1), b]);
    });
  }

  it("check values through validate, then through their storage", () => {
    refused(() => tableOf({ type: "pair" }, [5]), "INVALID_VALUE", "5 does not fit pair");
    refused(() => tableOf({ type: "pair" }, [{ x: 1.5, y: 0 }]), "INVALID_VALUE", "i16");
  });

  it("own the upper flags", () => {
    same([...tableOf({ type: "path", flags: FLAG_LOUD }, ["a/b"]).columns.v], ["A/B"]);
    refused(() => new Table({ v: { type: "pair", flags: FLAG_LOUD } }), "INVALID_SCHEMA");
  });

  it("are registered once, on a built-in type", () => {
    const codec = { storage: "str", encode: String, decode: String };
    for (const name of ["pair", "u8"]) {
      refused(() => registerColumnType(name, codec), "INVALID_SCHEMA", "already");
    }
    refused(
      () => registerColumnType("fresh", { ...codec, storage: "pair" }),
      "INVALID_SCHEMA",
      "built-in",
    );
    refused(
      () => registerColumnType("fresh", { ...codec, decode: undefined }),
      "INVALID_SCHEMA",
      "decode",
    );
  });
});
