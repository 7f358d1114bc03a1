// The matrix's columns. Each row draws a code by the column's spread, and its type makes a value of it.
import { strictEqual } from "node:assert";
import { fileOf, loadTable, random, rowsOf, withNulls } from "../duck.js";
import { scaled } from "../harness.js";
import { FLAG_DICT, OPTIONAL, readTable } from "../library.js";

const ROWS = scaled(1_000_000);
const MANY = Math.ceil(ROWS / 20);
const TAIL = Math.ceil(ROWS / 10);

/** `count` is the number of codes. A skewed code is as likely as 1 / (code + 1). */
const SPREADS = {
  few: { count: 100, code: random("few", 100) },
  many: { count: MANY, code: random("many", MANY) },
  skewed: { count: TAIL, code: `floor(${TAIL} ** (${random("skewed", 1e9)} / 1e9))::bigint - 1` },
  distinct: { count: ROWS, code: "shuffled" },
};

/** Rises with the code, by uneven steps of about `gap`. */
const spaced = (code, gap) => `((${code}) * ${gap} + ${random("gap", gap, code)})`;
const word = (code) => `left(md5((${code})::text), 10 + ${random("length", 15, code)})`;
const tags = (code) =>
  `[${[0, 1, 2].map((k) => word(`(${code}) * 3 + ${k}`))}][:1 + ${random("tags", 3, code)}]`;

/** `kind` decides which form of an operation applies. `sought` makes operands, if `value` does not. */
const TYPES = {
  "whole-f64": { kind: "number", value: (code) => `(${code} - 20)::double` },
  "fractional-f64": { kind: "number", value: (code) => `${spaced(code, 1_000_003)} / 2718281` },
  i32: {
    kind: "number",
    value: (code) => `(${spaced(code, Math.floor(1e9 / Math.max(ROWS, 1e6)))} - 1000)::integer`,
  },
  "small-i64": { kind: "number", value: (code) => spaced(code, 7) },
  "big-i64": {
    kind: "number",
    value: (code) => `${2n ** 53n} + ${spaced(code, Math.floor(2 ** 60 / Math.max(ROWS, 1e6)))}`,
  },
  date: {
    kind: "date",
    value: (code) => `timestamp '2020-01-01' + to_seconds(${spaced(code, 150)})`,
  },
  bool: {
    kind: "bool",
    value: (code) => `${code} < 100 and ${code} % 2 = 0`,
    spreads: ["few", "skewed"],
  },
  "dict-text": { kind: "text", value: word, isDictionary: true },
  "plain-text": { kind: "text", value: word, isDictionary: false },
  tuple: { kind: "tuple", value: tags, sought: (code) => word(`(${code}) * 3`) },
};

/** Columns that stand beside the one under test: a filter, a measure, and five more keys. */
const COMPANIONS = {
  pick: `${random("pick", 1000)}::integer`,
  amount: `${random("amount", 1e8)} / 1e6`,
  shop: `${random("shop", 5)}::integer`,
  region: `['north', 'east', 'south', 'west'][1 + ${random("region", 4)}]`,
  paid: `${random("paid", 2)} = 0`,
  day: `timestamp '2024-01-01' + to_days(${random("day", 3)}::integer)`,
  size: `${random("size", 2)}::double`,
};

/** The columns under test, in a list for each type. */
export const SUBJECTS = Object.entries(TYPES).map(([type, traits]) =>
  (traits.spreads ?? Object.keys(SPREADS)).flatMap((spread) =>
    [false, true].map((hasNulls) => ({
      ...traits,
      ...SPREADS[spread],
      type,
      spread,
      hasNulls,
      name: `${spread}_${hasNulls ? "nulls" : "full"}`,
      isEnum: traits.isDictionary && spread !== "distinct",
    }))
  )
);

/** The values that `codes` stand for in a column, whether or not a row has them. */
export async function valuesOf({ value, sought = value }, codes) {
  const rows = await rowsOf(
    `select ${sought("code")} from (select unnest([${codes}])::bigint as code)`,
  );
  return rows.flat();
}

function selectOf(subjects, companions) {
  const columns = [
    "id::integer as id",
    ...subjects.map(({ name, hasNulls, value, spread }) => {
      const full = value(`${spread}_code`);
      return `${hasNulls ? withNulls(name, full) : full} as ${name}`;
    }),
    ...companions.map((name) => `${COMPANIONS[name]} as ${name}`),
  ];
  const codes = Object.entries(SPREADS).map(([spread, { code }]) => `${code} as ${spread}_code`);
  const ids = `select id, row_number() over (order by hash(id)) - 1 as shuffled
    from range(${ROWS}) ids(id)`;
  return `select ${columns} from (select id, ${codes} from (${ids}) order by id)`;
}

/** A reader gives text a dictionary where values repeat. Only the other two cases need a schema. */
function schemaOf(subjects) {
  const unusual = subjects.filter(({ isDictionary, spread }) =>
    isDictionary === (spread === "distinct")
  );
  return Object.fromEntries(unusual.map(({ name, isDictionary, hasNulls }) => [name, {
    type: "str",
    flags: isDictionary ? FLAG_DICT : 0,
    ...hasNulls && { cardinality: OPTIONAL },
  }]));
}

/** Our table of `id`, the subjects and the companions that `needs` names. DuckDB's is `data`. */
export async function load(subjects, needs) {
  const companions = Object.keys(COMPANIONS).filter((name) => needs.includes(name));
  const path = await fileOf(selectOf(subjects, companions));
  const enums = subjects.filter(({ isEnum }) => isEnum).map(({ name }) => name);
  if (needs.includes("region")) enums.push("region");
  await loadTable("data", path, Object.fromEntries(enums.map((name) => [`${name}_enum`, [name]])));

  const table = await readTable(path, { schema: schemaOf(subjects) });
  for (const { name, kind, isDictionary } of subjects) {
    if (kind !== "text") continue;
    const hasDictionary = Boolean(table.schema[name].flags & FLAG_DICT);
    strictEqual(hasDictionary, isDictionary, `${name} was read as the other sort of text`);
  }
  return table;
}
