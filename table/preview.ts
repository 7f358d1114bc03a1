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

function previewOf(kind: string, request: Request): Record<"text/html" | "text/plain", string> {
  const execution = new Execution(request, MAX_ROWS);
  const rows = collectRows(execution);
  const count = Math.max(Math.min(execution.total() - request.offset, request.limit), 0);
  const fields = execution.shown.slice(0, MAX_COLUMNS).map((column) =>
    execution.frame.header.fields[column]
  );
  const title = `${kind} with ${counted(count, "row")}`;
  const lines = [
    fields.map((field) => field.name),
    fields.map(typeOf),
    ...rows.map((row) => fields.map((field) => showValue(row[field.name]))),
  ].map((line) => line.map(clip));
  const hidden = [
    count > MAX_ROWS && counted(count - MAX_ROWS, "more row"),
    execution.shown.length > MAX_COLUMNS &&
    counted(execution.shown.length - MAX_COLUMNS, "more column"),
  ].filter(Boolean).join(", ");
  const footer = hidden && `… ${hidden}`;

  const align = (text: string, i: number) => {
    const width = Math.max(...lines.map((line) => line[i].length));
    return fields[i].kind.sum && fields[i].isSingle ? text.padStart(width) : text.padEnd(width);
  };
  const tableRows = lines.map((line, i) =>
    tag("tr", ...line.map((text) => tag(i < 2 ? "th" : "td", escape(text))))
  );
  return {
    "text/html": tag(
      "table",
      tag("caption", title),
      tag("thead", ...tableRows.slice(0, 2)),
      tag("tbody", ...tableRows.slice(2)),
    ) + (footer && tag("p", footer)),
    "text/plain": [title, ...lines.map((line) => line.map(align).join("  ").trimEnd()), footer]
      .filter(Boolean).join("\n"),
  };
}

/** Teaches Deno, Bun, Node.js and Jupyter to show instances of a class. */
export function definePreview<T>(
  prototype: T,
  kind: string,
  requestOf: (self: T) => Request,
): void {
  const define = (key: string, render: (preview: ReturnType<typeof previewOf>) => unknown) =>
    Object.defineProperty(prototype, Symbol.for(key), {
      value(this: T) {
        return this === prototype ? kind : render(previewOf(kind, requestOf(this)));
      },
    });
  define("Deno.customInspect", (preview) => preview["text/plain"]);
  define("nodejs.util.inspect.custom", (preview) => preview["text/plain"]);
  define("Jupyter.display", (preview) => preview);
}
