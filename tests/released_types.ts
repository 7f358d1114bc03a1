// Checked, never run: programs that compiled against the first release, and so must for good.
import {
  type Condition,
  createTable,
  type Filter,
  type Grouping,
  OPTIONAL,
  type Query,
  type Row,
  Table,
} from "@colonnade/table";
import { fromCSV, toCSV } from "@colonnade/table/csv";

interface Person {
  name: string;
  age: number;
  role: "admin" | "guest";
  nick?: string;
}
declare const people: Person[];
declare const pets: { legs: number }[];
declare const mixed: ({ a: number } | { a: string; b: Date })[];
declare const records: Record<string, unknown>[];
declare const unknowns: object[];
declare function take<T>(value: T): void;

const table = Table.from(people);
table.addColumn("city", { type: "str", cardinality: OPTIONAL });
table.addRow({ name: "Ada", city: "Oslo" });
table.patchRow(0, { city: "Lima", role: "owner", age: null });
table.query().where({ city: "Oslo", role: "owner" }).sortBy("city").sum("later");
take<string>(table.getRow(0)!.city);
take<string>(table.getRow(0)!.nick);
take<Person["role"]>(table.query().first()!.role);
take<number>(table.query().max("age"));
take<number>(table.columns.age.getRow(0));
take<Float64Array>(table.query().toColumns().age);
take<Person>(table.getRow(0) as Person);
take<Table>(table);
take<Table<Row>>(table);
take<Query>(table.query());
take<Query<Row>>(table.query());
toCSV(table);
toCSV(table.query().or(table.query()));

take<Table<Person>>(Table.from(people));
take<Table<{ other: Date }>>(Table.from(pets as object[]));
take<Person | undefined>(Table.from<Person>(people).getRow(0));
take<string>(Table.from<Row>(people).getRow(0)!.age);
// deno-lint-ignore no-explicit-any
take<string>(Table.from<any>(people).getRow(0)!.age);
take<string[]>(Table.from(people, { name: { type: "json" } }).getRow(0)!.name);
take<string>(Table.from(mixed).getRow(0)!.a);
take<Date>(Table.from(mixed).getRow(0)!.b);
take<string>(Table.from(records).getRow(0)!.a);
take<string>(Table.from(unknowns).getRow(0)!.a);
take<string>(Table.from(JSON.parse("[]")).getRow(0)!.a);
take<string>(Table.from([]).getRow(0)!.a);
take<"x">(Table.from([{ a: "x" }]).getRow(0)!.a);
take<Table[]>([people, pets].map((rows) => Table.from(rows)));
for (const each of [table, Table.from(pets)]) take<string>(each.query().where("a", 1).first()?.a);
for (const each of [table, Table.from(pets)]) take<string>(each.getRow(0)?.a);

let current = Table.from(people);
current = current.copy();
current = current.query().where("age", 1).toTable();
current = Table.from(people.slice(1));
current = Table.fromBytes(current.toBytes());
current = fromCSV("");
current = Table.from(pets);
current = Table.from([{ a: 1 }]);
current = new Table({});
take(current);

export function generic<T extends object>(rows: T[]): Table {
  const made = Table.from(rows);
  made.addRow({ a: 1 });
  take<string>(made.getRow(0)!.a);
  return made;
}

export function find<R extends object, K extends keyof R & string>(
  source: Table<R>,
  name: K,
  key: R[K],
): R | undefined {
  return source.findBy(name, key);
}

export function narrow<R extends object>(query: Query<R>): void {
  const none: Filter<R> = {};
  const conditions: { [K in keyof R]?: Condition<R[K]> } = {};
  query.where(none).where(conditions);
}

export class Ledger extends Table {
  override [Symbol.dispose](): void {}
}

using scores = createTable({ score: { type: "f64", cardinality: OPTIONAL }, at: { type: "date" } });
scores.query().sortBy(["score", (a, b) => a - b], ["at", (a, b) => a - b]);
scores.query().sortBy(["score", (a: number, b: number) => a - b]);

// A table or a query passes for one of fewer columns.
declare const persons: Table<Person>;
take<Table<{ name: string }>>(persons);
take<Table<object>>(persons);
take<Query<{ name: string }>>(persons.query());
take<Query<Person, { name: string }>>(persons.query());
take<Grouping<Person, "role">>(persons.query().select("name").groupBy("role"));
