import { describe, it } from "node:test";
import { Table } from "@colonnade/table";
import { assemble, blockOfCells } from "../../columns/storage/assemble.ts";
import { stateOf } from "../../table/state/access.ts";
import { range, same } from "../support.js";

const cellsOf = (block) => range(block.length, (row) => block.get(row));

describe("assembling a block", () => {
  for (const type of ["u8", "i32", "f64"]) {
    it(`keeps the ${type} vectors around a null one`, () => {
      const schema = { v: { type: `${type}vec`, cardinality: [3, 3] } };
      const table = Table.from([{ v: [1, 2, 3] }], schema);
      const [{ layout }] = stateOf(table).currentFrame().blocks(0);
      const cells = [[1, 200, 3], null, [4, 5, 6], null, null, [7, 8, 9]];
      const block = blockOfCells(layout, cells);
      same(cellsOf(block), cells);
      same(block.data.length, 18);

      const pieces = [{ source: [null], start: 0, count: 1 }, {
        source: block,
        start: 1,
        count: 5,
      }];
      same(cellsOf(assemble(layout, pieces, 6)), [null, ...cells.slice(1)]);
    });
  }
});
