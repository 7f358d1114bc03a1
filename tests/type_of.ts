// What the type tests share. Checked, never run.
import { createTable, OPTIONAL, ZERO_PLUS } from "@colonnade/table";

type Exactly<A, B> = [A, B] extends [B, A] ? 0 extends 1 & A ? never : unknown : never;
/** `typeOf(value).is<T>()` compiles only if the value has exactly that type. */
export declare function typeOf<A>(
  value: A,
): { is<B>(...mismatch: Exactly<A, B> extends never ? [never] : []): void };

export declare function rowOf<R>(rows: Iterable<R>): R;

export const table = createTable({
  id: { type: "u32" },
  name: { type: "str" },
  size: { type: "str", opts: { values: ["S", "L"] } },
  score: { type: "f64", cardinality: OPTIONAL },
  big: { type: "i64" },
  seen: { type: "date", cardinality: OPTIONAL },
  ok: { type: "bool" },
  tags: { type: "str", cardinality: ZERO_PLUS },
  at: { type: "f32vec", cardinality: [2, 2] },
});
