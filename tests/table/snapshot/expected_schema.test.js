import { describe, it } from "node:test";
import { FLAG_KEY, OPTIONAL, Table } from "@colonnade/table";
import { refused, same } from "../../support.js";

const table = new Table({ id: { type: "u8" }, name: { type: "str", cardinality: OPTIONAL } });
table.addRow({ id: 1 });

const LOADERS = {
  load: (schema) => Table.load(table.toJSON(), { schema }),
  fromBytes: (schema) => Table.fromBytes(table.toBytes(), { schema }),
};

for (const [name, load] of Object.entries(LOADERS)) {
  describe(`${name} with a schema`, () => {
    it("keeps the snapshot's other columns and its flags", () => {
      same(load({ id: { type: "u8", flags: FLAG_KEY } }).schema, table.schema);
    });

    it("names the first column that is missing or differs", () => {
      const [id, text] = [{ type: "u16" }, { type: "str" }];
      same(refused(() => load({ id, name: text }), "INVALID_SNAPSHOT", "u16", "u8").column, "id");
      same(refused(() => load({ name: text, id }), "INVALID_SNAPSHOT", "[0, 1]").column, "name");
      refused(() => load({ nmae: text }), "INVALID_SNAPSHOT", '"nmae"', 'did you mean "name"');
      refused(() => load({ id: { type: "u9" } }), "INVALID_SCHEMA");
    });
  });
}
