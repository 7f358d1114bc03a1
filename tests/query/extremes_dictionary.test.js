import { it } from "node:test";
import { FLAG_DICT, OPTIONAL, Table } from "@colonnade/table";
import { range, same, seeded, tuned } from "../support.js";

it("finds the least and greatest text of a dictionary that spans slabs", () =>
  tuned({ slabRows: 64 }, () => {
    const random = seeded(3);
    const makers = [() => random(900), (id) => id, (id) => 2000 - id, () => random(3)];
    for (const make of makers) {
      const rows = range(2000, (id) => ({
        pick: random(100),
        v: id < 70 || random(9) === 0 ? null : `k${`${make(id)}`.padStart(4, "0")}`,
      }));
      const table = Table.from(rows, {
        v: { type: "str", flags: FLAG_DICT, cardinality: OPTIONAL },
      });
      for (const lt of [2, 50, 100]) {
        const texts = rows.filter(({ pick, v }) => pick < lt && v).map(({ v }) => v).sort();
        const query = table.query().where({ pick: { lt } });
        same([query.min("v"), query.max("v")], [texts[0], texts.at(-1)]);
      }
    }
  }));
