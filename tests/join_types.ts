// Checked, never run: the types of joins, and the mistakes that they must catch.
import { createTable, type JoinOpts, Table } from "@colonnade/table";
import { rowOf, table, typeOf } from "./type_of.ts";

const query = table.query();

const left = query.select("id", "name");
const right = createTable({ id: { type: "i64" }, name: { type: "str" }, day: { type: "date" } });
typeOf(rowOf(left.join(right, { on: "id" })))
  .is<{ id: number; name: string; name_right: string; day: Date }>();
typeOf(rowOf(left.join(right, { on: ["id", "name"], how: "left" })))
  .is<{ id: number; name: string; day: Date | null }>();
typeOf(rowOf(left.join(right, { on: "name", how: "right", suffix: "2" })))
  .is<{ id: number | null; name: string; id2: bigint; day: Date }>();
typeOf(rowOf(left.join(right.query().select("name", "day"), { on: "name", how: "full" })))
  .is<{ id: number | null; name: string; day: Date | null }>();
typeOf(rowOf(left.join(right, { on: "id", how: "anti" }))).is<{ id: number; name: string }>();
const codes = createTable({ code: { type: "u8" }, label: { type: "str" } });
typeOf(rowOf(left.join(codes, { on: { id: "code" } })))
  .is<{ id: number; name: string; label: string }>();
// Keys need not be selected, and a right row without a partner brings its own.
typeOf(rowOf(query.select("ok").join(codes.query().select("label"), { on: { id: "code" } })))
  .is<{ ok: boolean; label: string }>();
typeOf(rowOf(left.join(query.select("ok"), { on: { id: "score" }, how: "full" })))
  .is<{ id: number | null; name: string | null; ok: boolean | null }>();
typeOf(rowOf(left.join(right, { on: "id", how: "right" })).id).is<number>();
// @ts-expect-error: a wrong left name beside a right one
left.join(codes, { on: { id: "code", nmae: "label" } });
// @ts-expect-error: only the left has it
left.join(codes, { on: "id" });
// @ts-expect-error: a wrong right name
left.join(codes, { on: { id: "cdoe" } });
// @ts-expect-error: a wrong left name
left.join(codes, { on: { di: "code" } });
// @ts-expect-error: numbers match no text
left.join(codes, { on: { id: "label" } });
// @ts-expect-error: no such join
left.join(right, { on: "id", how: "outer" });

// Without a row type, anything goes.
const loose = Table.from([{ a: 1 }]).query();
rowOf(loose.join(codes, { on: { a: "code" } })).other.toFixed();
rowOf(loose.join(loose, { on: ["a", "b"] })).other.toFixed();
rowOf(left.join(new Table({}), { on: "id", how: "left" })).other.toFixed();
const asked: JoinOpts = { on: { a: "code" }, how: "left" };
loose.join(loose, asked);
