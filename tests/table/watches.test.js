import { describe, it } from "node:test";
import { registerColumnType, Table } from "@colonnade/table";
import { fromCSV } from "@colonnade/table/csv";
import { refused, same, tableOf, thrownBy } from "../support.js";

function resultsOf(query, evaluate) {
  const results = [];
  query.watch(evaluate, (result) => results.push(result));
  return results;
}

function undone(table, work) {
  const abort = new Error("abort");
  const run = () => {
    work();
    throw abort;
  };
  same(thrownBy(() => table.transaction(run)), abort);
}

/** What `console.error` is given during `work`. */
function loggedBy(work) {
  const real = console.error;
  const logged = [];
  console.error = (...parts) => logged.push(...parts);
  try {
    work();
  } finally {
    console.error = real;
  }
  return logged;
}

describe("a watch that began in a nested transaction", () => {
  it("corrects itself at each rollback, and alone", () => {
    const table = tableOf({ type: "u8" }, [1]);
    const older = resultsOf(table.query(), (query) => query.count());
    let counts;
    undone(table, () => {
      table.addRow({ v: 2 });
      undone(table, () => {
        table.addRow({ v: 3 });
        counts = resultsOf(table.query(), (query) => query.count());
      });
      same(counts, [3, 2]);
    });
    same([counts, older], [[3, 2, 1], [1]]);
  });

  it("corrects itself when the outer one changes nothing", () => {
    const table = tableOf({ type: "u8" }, [1]);
    let sums;
    table.transaction(() =>
      undone(table, () => {
        table.addRow({ v: 3 });
        sums = resultsOf(table.query(), (query) => query.sum("v"));
      })
    );
    same([sums, table.revision], [[4, 1], 1]);
  });
});

describe("a watch on values of a custom type", () => {
  class Open {
    constructor(text) {
      this.text = text;
    }
  }
  class Sealed {
    #text;
    constructor(text) {
      this.#text = text;
    }
    reveal() {
      return this.#text;
    }
  }
  class Listed extends Sealed {
    *[Symbol.iterator]() {}
  }
  const link = (text) => new URL(`https://example.com/${text}`);
  const CODECS = {
    open: { decode: (text) => new Open(text), encode: (value) => value.text },
    sealed: { decode: (text) => new Sealed(text), encode: (value) => value.reveal() },
    listed: { decode: (text) => new Listed(text), encode: (value) => value.reveal() },
    url: { decode: link, encode: (value) => value.pathname.slice(1) },
    closure: { decode: (text) => ({ get: () => text }), encode: (value) => value.get() },
    wrapper: {
      decode: (text) => ({ inner: new Sealed(text) }),
      encode: (value) => value.inner.reveal(),
    },
  };
  const RESULTS = [
    (query) => query.first().v,
    (query) => query.select("v").toArray(),
    (query) => query.countBy("v"),
    (query) => new Set([query.max("v")]),
    (query) => query.groupBy("v").aggregate({ least: ["min", "v"] }),
    (query) => query.select("v"),
  ];

  for (const [name, codec] of Object.entries(CODECS)) {
    const type = `watched-${name}`;
    registerColumnType(type, { storage: "str", ...codec });

    it(`fires only when they change: ${name}`, () => {
      for (const evaluate of RESULTS) {
        const table = new Table({ v: { type }, n: { type: "u8" } });
        table.addRow({ v: codec.decode("a"), n: 0 });
        let calls = 0;
        table.query().watch(evaluate, () => {
          calls++;
          if (calls < 9) table.patchRow(0, { n: calls });
        });
        same(calls, 1, `${evaluate}`);
        table.patchRow(0, { v: codec.decode("b") });
        same(calls, 2, `${evaluate}`);
      }
    });
  }

  it("sees a change that the codec would lose", () => {
    const table = new Table({ v: { type: "watched-url" }, n: { type: "u8" } });
    table.addRow({ v: link("a"), n: 0 });
    const links = resultsOf(table.query(), (query) => link(`a?n=${query.sum("n")}`));
    table.patchRow(0, { n: 1 });
    table.patchRow(0, { v: link("b") });
    same(links.map(({ search }) => search), ["?n=0", "?n=1"]);
  });

  it("takes an instance of any other class for a change", () => {
    const table = new Table({ v: { type: "watched-url" }, n: { type: "u8" } });
    const sums = resultsOf(table.query(), (query) => new Sealed(query.sum("n")));
    table.addRow({ v: link("a"), n: 4 });
    same(sums.map((sum) => sum.reveal()), [0, 4]);
  });
});

describe("a watch", () => {
  it("compares cyclic results, and those that its listener has changed", () => {
    const table = Table.from([{ v: 1, other: 0 }]);
    let calls = 0;
    table.query().watch((query) => {
      const result = { sums: Float64Array.of(query.sum("v")) };
      return Object.assign(result, { left: result, right: result });
    }, (result) => {
      calls++;
      result.sums.fill(2);
    });
    table.patchRow(0, { other: 1 });
    same(calls, 1);
    table.patchRow(0, { v: 2 });
    same(calls, 2);
  });

  it("reports a removed column once, and stops", () => {
    const table = Table.from([{ v: 1, w: 2 }]);
    const sums = resultsOf(table.query(), (query) => query.sum("w"));
    const counts = resultsOf(table.query(), (query) => query.count());
    refused(() => table.removeColumn("w"), "UNKNOWN_COLUMN");
    table.addRow({ v: 2 });
    table.addColumn("w", { type: "u8", default: 7 });
    same([sums, counts], [[2], [1, 2]]);
  });

  it("reports a dropped filter once, and stops", () => {
    const table = tableOf({ type: "u8" }, [1]);
    table.defineFilter("odd", "v", (v) => v % 2);
    const counts = resultsOf(table.query().with("odd"), (query) => query.count());
    table.dropFilter("odd");
    same(thrownBy(() => table.addRow({ v: 3 })).message.includes("odd"), true);
    table.addRow({ v: 5 });
    same([counts, table.length], [[1], 3]);
  });

  it("outlives a failure that passes", () => {
    const table = tableOf({ type: "u8" }, [1]);
    const firsts = resultsOf(table.query(), (query) => query.first().v);
    same(thrownBy(() => table.clear()) instanceof TypeError, true);
    table.addRow({ v: 2 });
    same(firsts, [1, 2]);
  });
});

describe("opts.onError", () => {
  const failure = new Error("listener");

  function failInRollback(table) {
    undone(table, () => {
      table.addRow({ v: 1 });
      table.query().watch((query) => query.count(), (count) => {
        if (count === 0) throw failure;
      });
    });
  }

  it("gets a listener's error from a rollback, in copies and loaded tables too", () => {
    const errors = [];
    const opts = { onError: (error) => errors.push(error) };
    const table = new Table({ v: { type: "u8" } }, opts);
    const tables = [
      table.copy(),
      table.empty(),
      Table.fromBytes(table.toBytes(), opts),
      fromCSV("v\n", { ...opts, schema: table.schema }),
      table,
    ];
    tables.forEach(failInRollback);
    same(errors, tables.map(() => failure));
  });

  it("is the console by default, and if it throws", () => {
    same(loggedBy(() => failInRollback(tableOf({ type: "u8" }, []))), [failure]);
    const second = new Error("onError");
    const onError = () => {
      throw second;
    };
    const table = new Table({ v: { type: "u8" } }, { onError });
    same(loggedBy(() => failInRollback(table)), [failure, second]);
  });

  it("gets a listener's error from the expiry timer", async () => {
    const expiry = { column: "due", everyMs: 1 };
    let table, keepAlive;
    const error = await new Promise((onError, reject) => {
      keepAlive = setTimeout(reject, 60_000);
      table = new Table({ due: { type: "date", cardinality: [0, 1] } }, { expiry, onError });
      table.addRow({}, { ttl: 0 });
      table.subscribe(() => {
        throw failure;
      });
    });
    clearTimeout(keepAlive);
    table[Symbol.dispose]();
    same([error, table.length], [failure, 0]);
  });

  it("must be a function", () => {
    refused(() => new Table({}, { onError: 1 }), "INVALID_SCHEMA", "opts.onError");
    refused(() => fromCSV("v\n1", { onError: "log" }), "INVALID_SCHEMA", "opts.onError");
  });
});
