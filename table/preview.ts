// What a console or a notebook shows of a table or a query.
import type { Field } from "../columns/schema/field.ts";
import { isJSON } from "../internal/data.ts";
import { show } from "../internal/errors.ts";
import { cutShort } from "../internal/text.ts";
import type { Request } from "../query/plan/request.ts";
import { collectRows } from "../query/read/rows.ts";
import { Execution } from "../query/plan/execution.ts";

const MAX_ROWS = 10;
const MAX_COLUMNS = 12;
const MAX_CHARACTERS = 32;

/** Control characters could move a terminal's cursor or reverse its text. */
function clip(text: string): string {
  const safe = text.slice(0, 2 * MAX_CHARACTERS)
    .replace(/[\p{Cc}\p{Cf}\u2028\u2029]/gu, (odd) => `\\u{${odd.codePointAt(0)!.toString(16)}}`);
  return cutShort(safe, MAX_CHARACTERS);
}

function showValue(value: unknown): string {
  return typeof value === "object" && isJSON(value) ? JSON.stringify(value) : show(value);
}

function typeOf(field: Field): string {
  return field.spec.type +
    (field.isTuple ? "[]" : field.isVector ? `(${field.layout.width})` : "") +
    (field.isNullable ? "?" : "");
}

const counted = (count: number, noun: string) =>
  `${count.toLocaleString("en-US")} ${noun}${count === 1 ? "" : "s"}`;

const tag = (name: string, ...parts: string[]) => `<${name}>${parts.join("")}</${name}>`;

const escape = (text: string) => text.replace(/[&<>"'$]/g, (mark) => `&#${mark.charCodeAt(0)};`);

/** The first rows and columns of a result, as text. */
interface Excerpt {
  readonly title: string;
  readonly fields: readonly Field[];
  /** The names, and the types. */
  readonly head: readonly string[][];
  readonly body: readonly string[][];
  /** Says what was left out; empty if nothing was. */
  readonly footer: string;
}

function excerptOf(kind: string, request: Request): Excerpt {
  const execution = new Execution(request, MAX_ROWS);
  const rows = collectRows(execution);
  const count = Math.max(Math.min(execution.total() - request.offset, request.limit), 0);
  const { shown, frame } = execution;
  const fields = shown.slice(0, MAX_COLUMNS).map((column) => frame.header.fields[column]);
  const lineOf = (textOf: (field: Field) => string) => fields.map((field) => clip(textOf(field)));

  const hidden: string[] = [];
  if (count > MAX_ROWS) hidden.push(counted(count - MAX_ROWS, "more row"));
  if (shown.length > MAX_COLUMNS) hidden.push(counted(shown.length - MAX_COLUMNS, "more column"));
  return {
    title: `${kind} with ${counted(count, "row")}`,
    fields,
    head: [lineOf((field) => field.name), lineOf(typeOf)],
    body: rows.map((row) => lineOf((field) => showValue(row[field.name]))),
    footer: hidden.length > 0 ? `… ${hidden.join(", ")}` : "",
  };
}

function toText({ title, fields, head, body, footer }: Excerpt): string {
  const lines = [...head, ...body];
  const align = (text: string, i: number) => {
    const width = Math.max(...lines.map((line) => line[i].length));
    const isNumber = fields[i].kind.sum && fields[i].isSingle;
    return isNumber ? text.padStart(width) : text.padEnd(width);
  };
  const aligned = lines.map((line) => line.map(align).join("  ").trimEnd());
  return [title, ...aligned, footer].filter((line) => line !== "").join("\n");
}

function toHTML({ title, head, body, footer }: Excerpt): string {
  const rowsOf = (lines: readonly string[][], cell: string) =>
    lines.map((line) => tag("tr", ...line.map((text) => tag(cell, escape(text)))));
  const table = tag(
    "table",
    tag("caption", title),
    tag("thead", ...rowsOf(head, "th")),
    tag("tbody", ...rowsOf(body, "td")),
  );
  return footer === "" ? table : table + tag("p", footer);
}

/** Teaches Deno, Bun, Node.js and Jupyter to show instances of a class. */
export function definePreview<T>(
  prototype: T,
  kind: string,
  requestOf: (self: T) => Request,
): void {
  const define = (key: string, render: (excerpt: Excerpt) => unknown) =>
    Object.defineProperty(prototype, Symbol.for(key), {
      value(this: T) {
        return this === prototype ? kind : render(excerptOf(kind, requestOf(this)));
      },
    });
  define("Deno.customInspect", toText);
  define("nodejs.util.inspect.custom", toText);
  define(
    "Jupyter.display",
    (excerpt) => ({ "text/html": toHTML(excerpt), "text/plain": toText(excerpt) }),
  );
}
