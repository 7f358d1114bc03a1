// The matrix's operations. `plan(table, subject)` gives what `raceDuck` takes.
import { literal, rowsOf } from "../duck.js";
import { valuesOf } from "./data.js";

/** Repetitions go round this many operands. */
const VARIANTS = 8;
const LIST_LENGTH = 200;
const upTo = (length, make) => Array.from({ length }, (_, i) => make(i));

/** Counts the rows that pass `conditionOf(operands)`, and for DuckDB `sqlOf(operands)`. */
async function counting(table, subject, codesOf, conditionOf, sqlOf) {
  const operands = [];
  for (let i = 0; i < VARIANTS; i++) operands.push(await valuesOf(subject, codesOf(i)));
  const literals = await literalsOf(subject, operands);
  return {
    ours: (i) =>
      table.query().where({ [subject.name]: conditionOf(operands[i % VARIANTS]) }).count(),
    sql: (i) => `select count(*) from data where ${sqlOf(literals[i % VARIANTS])}`,
  };
}

/** An enum is fastest against its own values. It has none for absent text, which is left out. */
async function literalsOf({ name, isEnum }, lists) {
  if (!isEnum) return lists.map((values) => values.map(literal));
  const known = await rowsOf(
    `select value from (select unnest([${lists.flat().map(literal)}]) as value)
    where try_cast(value as ${name}_enum) is not null`,
  );
  const present = new Set(known.flat());
  return lists.map((values) => {
    const kept = values.filter((value) => present.has(value));
    return kept.length > 0 ? kept.map((value) => `${literal(value)}::${name}_enum`) : ["null"];
  });
}

function filter(table, subject) {
  const { name, kind, count } = subject;
  if (kind === "number" || kind === "date") {
    return counting(
      table,
      subject,
      (i) => [(count >> 2) + i, 3 * (count >> 2) + i],
      ([gte, lt]) => ({ gte, lt }),
      ([from, to]) => `${name} >= ${from} and ${name} < ${to}`,
    );
  }
  return counting(
    table,
    subject,
    (i) => [i],
    ([eq]) => ({ eq }),
    ([value]) => kind === "tuple" ? `list_contains(${name}, ${value})` : `${name} = ${value}`,
  );
}

/** The list spans twice the column's codes, so at least half of it is in no row. */
function longList(table, subject) {
  const { name, kind, count } = subject;
  const gap = 2 * Math.ceil(count / LIST_LENGTH);
  return counting(
    table,
    subject,
    (i) => upTo(LIST_LENGTH, (k) => k * gap + i),
    (values) => ({ in: values }),
    (values) => kind === "tuple" ? `list_has_any(${name}, [${values}])` : `${name} in (${values})`,
  );
}

/** Operations that could be answered from a block's summary see only half of its rows. */
const half = (table, i) => table.query().where({ pick: { lt: 500 + i % VARIANTS } });
const halfSQL = (i) => `data where pick < ${500 + i % VARIANTS}`;

function total(table, { name, kind }) {
  const operation = kind === "number" ? "sum" : "max";
  return {
    ours: (i) => half(table, i)[operation](name),
    sql: (i) => `select ${operation}(${name}) from ${halfSQL(i)}`,
  };
}

/**
 * The rows with a tuple's elements each in a row of their own, and `turn`, which orders them.
 * A null tuple is one null element.
 */
function elementsOf({ name, kind, hasNulls }) {
  if (kind !== "tuple") return { plain: "data", inTurn: "(select *, id as turn from data)" };
  const list = hasNulls ? `coalesce(${name}, [null])` : name;
  const columns = `* exclude (${name}), unnest(${list}) as ${name}`;
  return {
    plain: `(select ${columns} from data)`,
    inTurn: `(select ${columns}, id * 4 + generate_subscripts(${list}, 1) as turn from data)`,
  };
}

function grouping(subject, keys, aggregates) {
  const { plain, inTurn } = elementsOf(subject);
  const from = (source) => `select ${keys}, ${aggregates} from ${source} group by ${keys}`;
  return { sql: () => from(plain), ordered: `${from(inTurn)} order by min(turn)` };
}

const groupBy = (...others) => ({
  needs: ["amount", ...others],
  plan: (table, subject) => ({
    ours: () =>
      table.query().groupBy(subject.name, ...others).aggregate({
        n: "count",
        total: ["sum", "amount"],
      }),
    ...grouping(subject, [subject.name, ...others], "count(*) as n, sum(amount) as total"),
  }),
});

const countBy = (table, subject) => ({
  ours: () => table.query().countBy(subject.name),
  ...grouping(subject, [subject.name], "count(*) as n"),
});

const countDistinct = (table, subject) => ({
  ours: () => table.query().groupBy("shop").aggregate({ n: ["countDistinct", subject.name] }),
  ...grouping(subject, ["shop"], `count(distinct ${subject.name}) as n`),
});

/** Up and down in turn. DuckDB is not timed on keeping ties in row order, as we must. */
const sorting = (limit) => (table, { name }) => {
  const sql = (i, ties = "") =>
    `select id, ${name}, amount from data
    order by ${name} ${i % 2 ? "desc nulls last" : "asc nulls first"} ${ties}
    ${limit ? `limit ${limit}` : ""}`;
  return {
    ours(i) {
      const sorted = table.query().sortBy([name, i % 2 === 0]).select("id", name, "amount");
      return (limit ? sorted.limit(limit) : sorted).toTable();
    },
    sql,
    ordered: sql(0, ", id"),
  };
};

const toTable = (table, { name }) => ({
  ours: (i) => half(table, i).select("id", name).toTable(),
  sql: (i) => `select id, ${name} from ${halfSQL(i)}`,
});

/** `needs` names companion columns, and `skips` the kinds for which an operation means nothing. */
export const OPERATIONS = {
  filter: { plan: filter },
  in: { plan: longList, skips: ["bool"] },
  total: { plan: total, needs: ["pick"], skips: ["tuple"] },
  group1: groupBy(),
  group2: groupBy("region"),
  group6: groupBy("region", "shop", "paid", "day", "size"),
  countBy: { plan: countBy },
  countDistinct: { plan: countDistinct, needs: ["shop"] },
  sort: { plan: sorting(), needs: ["amount"] },
  top: { plan: sorting(100), needs: ["amount"] },
  toTable: { plan: toTable, needs: ["pick"] },
};
