import { describe, it } from "node:test";
import { registerQueryOp, Table } from "@colonnade/table";
import { requestOf } from "../../table/state/access.ts";
import { ids, range, refused, same } from "../support.js";

const numbers = (length) => Table.from(range(length, (n) => ({ n, odd: n % 2 === 1 })));

describe("clone", () => {
  it("keeps the terms, order, page and selection", () => {
    const query = numbers(10).query().where("odd", true).sortBy(["n", false]).limit(2, 1).select(
      "n",
    );
    same(query.clone().toArray(), [{ n: 7, __row: 7 }, { n: 5, __row: 5 }]);
  });

  it("and its original change apart", () => {
    const query = numbers(6).query().where("odd", true);
    const clone = query.clone();
    query.where({ n: { gt: 1 } }).limit(1).select("n");
    same([ids(clone), clone.first()], [[1, 3, 5], { n: 1, odd: true, __row: 1 }]);
    clone.where("n", 0, "or").sortBy(["n", false]);
    same([ids(query), ids(clone)], [[3], [5, 3, 1, 0]]);
  });

  it("sees a sub-query as it is when it runs, and can be one of its original", () => {
    const table = numbers(6);
    const sub = table.query().where("odd", true);
    const query = table.query().and(sub);
    query.and(query.clone().where({ n: { lt: 5 } }));
    sub.where({ n: { gt: 1 } });
    same(ids(query.clone()), [3]);
    refused(() => query.or(query), "INVALID_QUERY", "itself");
  });

  it("works inside a watch, and after it", () => {
    const table = numbers(6);
    const seen = [];
    let kept;
    const stop = table.query().where("odd", true).watch((query) => {
      kept = query.clone().where({ n: { gt: 1 } });
      return [query.sum("n"), kept.sum("n")];
    }, (sums) => seen.push(sums));
    table.patchRow(5, { n: 7 });
    stop();
    table.addRow({ n: 9, odd: true });
    same([seen, kept.sum("n"), requestOf(kept).memo], [[[9, 8], [11, 10]], 19, undefined]);
  });
});

describe("a term that is added later", () => {
  it("does not reach an iterator, a watch or the watch's next evaluation", () => {
    const table = numbers(4);
    const query = table.query();
    const rows = query[Symbol.iterator]();
    const seen = [];
    query.watch((fresh) => [fresh.count(), fresh.where("odd", true).count()], (n) => seen.push(n));
    query.where("n", 0);
    table.addRow({ n: 4, odd: false });
    same([[...rows].length, seen], [4, [[4, 2], [5, 2]]]);
  });

  it("reaches a watch through a sub-query, in slabs that did not change", () => {
    const table = numbers(40_000);
    const sub = table.query().where("odd", true);
    const seen = [];
    table.query().and(sub).watch((query) => query.count(), (count) => seen.push(count));
    sub.where("odd", false, "or");
    table.addRow({ n: 0, odd: false });
    same(seen, [20_000, 40_001]);
  });
});

describe("a long chain", () => {
  it("neither copies nor checks again the terms so far", () => {
    let checks = 0;
    registerQueryOp("counted", { validate: () => void checks++, fill() {} });
    const table = numbers(20_000);
    const query = table.query().addTerm({ type: "counted" });
    const { terms } = requestOf(query);
    for (let n = 0; n < 15_000; n += 3) {
      query.or("n", n, "or").or(table.query().where("n", n + 1))
        .addTerm({ type: "or", column: "n", value: n + 2, merge: "or" });
    }
    same([checks, requestOf(query).terms === terms, query.count()], [1, true, 15_000]);
  });

  it("may be longer than a call has room for arguments", () => {
    const terms = range(150_000, () => ({ type: "filter", value: { odd: true } }));
    same(numbers(4).query(terms).count(), 2);
  });
});
