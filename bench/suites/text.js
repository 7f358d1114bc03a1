// A million texts that all differ, and so have no dictionary.
import { fileOf, literal, loadTable, random, rowsOf } from "../duck.js";
import { isWanted, report, scaled, weigh } from "../harness.js";
import { readTable } from "../library.js";
import { raceDuck } from "../versus.js";

const ROWS = scaled(1_000_000);
const GOALS = { must: 1, aim: 3 };
const NAMES = ["anna", "björn", "carlos", "dee", "elizabeth", "fatima", "george", "hiro"];
const HOSTS = ["example.com", "mail.example.org", "example.net"];
const oneOf = (seed, list) => `[${list.map(literal)}][1 + ${random(seed, list.length)}]`;

const path = await fileOf(
  `select ${oneOf("name", NAMES)} || '.' || left(md5(id::text), 12) || '@' || ${
    oneOf("host", HOSTS)
  } as address from range(${ROWS}) ids(id)`,
);
await loadTable("data", path);
const table = await readTable(path);

const MEMORY = "plain text: memory beyond its UTF-8";
if (isWanted(MEMORY)) {
  const [, heap] = await weigh(() => readTable(path));
  const [[bytes]] = await rowsOf("select sum(strlen(address))::double from data");
  report({ work: MEMORY, value: (heap - bytes) / ROWS, unit: " B/row", must: 6, atMost: true });
}

const addressAt = (i) => table.columns.address.getRow(i * 7919 % ROWS);
const counting = (operator, operandOf, sqlOf) => {
  const operands = Array.from({ length: 16 }, (_, i) => operandOf(addressAt(i)));
  return {
    ours: (i) => table.query().where({ address: { [operator]: operands[i % 16] } }).count(),
    sql: (i) => `select count(*) from data where ${sqlOf(literal(operands[i % 16]))}`,
  };
};
const GROUP = "select address, count(*) as n from data group by address";

const works = [
  ["equal", counting("eq", (whole) => whole, (text) => `address = ${text}`), GOALS],
  [
    "prefix",
    counting(
      "startsWith",
      (whole) => whole.slice(0, whole.indexOf(".") + 2),
      (text) => `starts_with(address, ${text})`,
    ),
    GOALS,
  ],
  [
    "`contains`",
    counting(
      "contains",
      (whole) => whole.split("@")[0].slice(-4),
      (text) => `contains(address, ${text})`,
    ),
    GOALS,
  ],
  ["sort, to a table", {
    ours: () => table.query().sortBy("address").toTable(),
    sql: () => "from data order by address",
  }, GOALS],
  ["group", {
    ours: () => table.query().groupBy("address").aggregate({ n: "count" }),
    sql: () => GROUP,
    ordered: `${GROUP} order by min(rowid)`,
  }],
];
for (const [name, plan, goals] of works) {
  const work = `plain text: ${name}`;
  if (isWanted(work)) await raceDuck(work, plan, { goals });
}
