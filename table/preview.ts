// What a console or a notebook shows of a table or a query.

import type { Field } from "../columns/field.ts";
import { isPlainObject } from "../internal/checks.ts";
import { isJSON } from "../internal/data.ts";
import { show } from "../internal/errors.ts";
import type { Request } from "../query/request.ts";
import { collectRows } from "../query/rows.ts";
import { Run } from "../query/run.ts";

const MAX_ROWS = 10;
const MAX_COLUMNS = 12;
const MAX_CHARACTERS = 32;

interface Preview {
  readonly title: string;
  /** Names, types, and then rows. */
  readonly lines: readonly (readonly string[])[];
  readonly isNumeric: readonly boolean[];
  readonly footer: string;
}

const counted = (count: number, noun: string) =>
  `${count.toLocaleString("en-US")} ${noun}${count === 1 ? "" : "s"}`;

/** Control characters could move a terminal's cursor or reverse its text. */
function clip(text: string): string {
  const safe = text.slice(0, 2 * MAX_CHARACTERS)
    .replace(/[\p{Cc}\p{Cf}\u2028\u2029]/gu, (odd) => `\\u{${odd.codePointAt(0)!.toString(16)}}`);
  return safe.length > MAX_CHARACTERS ? `${safe.slice(0, MAX_CHARACTERS - 1)}…` : safe;
}

function showValue(value: unknown): string {
  const isNested = (isPlainObject(value) || Array.isArray(value)) && isJSON(value);
  return isNested ? JSON.stringify(value) : show(value);
}

function typeOf({ spec, isTuple, isVector, isNullable, layout }: Field): string {
  return spec.type + (isTuple ? "[]" : isVector ? `(${layout.width})` : "") +
    (isNullable ? "?" : "");
}

function previewOf(kind: string, request: Request): Preview {
  const run = new Run(request, undefined, MAX_ROWS);
  const rows = collectRows(run);
  const count = Math.max(Math.min(run.total() - request.offset, request.limit), 0);
  const fields = run.columns.slice(0, MAX_COLUMNS).map((column) => run.frame.header.fields[column]);
  const hidden = [[count - rows.length, "more row"], [
    run.columns.length - fields.length,
    "more column",
  ]] as const;
  const footer = hidden.filter(([count]) => count > 0).map(([count, noun]) => counted(count, noun));
  return {
    title: `${kind} with ${counted(count, "row")}`,
    lines: [
      fields.map(({ name }) => name),
      fields.map(typeOf),
      ...rows.map((row) => fields.map(({ name }) => showValue(row[name]))),
    ].map((line) => line.map(clip)),
    isNumeric: fields.map(({ kind, isSingle, codec }) =>
      kind.sum !== undefined && isSingle && !codec
    ),
    footer: footer.length > 0 ? `… ${footer.join(", ")}` : "",
  };
}

function toText({ title, lines, isNumeric, footer }: Preview): string {
  const widths = isNumeric.map((_, i) => Math.max(...lines.map((line) => line[i].length)));
  const aligned = lines.map((line) =>
    line.map((text, i) => isNumeric[i] ? text.padStart(widths[i]) : text.padEnd(widths[i]))
      .join("  ").trimEnd()
  );
  return [title, ...aligned, footer].filter(Boolean).join("\n");
}

function toHTML({ title, lines, footer }: Preview): string {
  const tag = (name: string, text: string) =>
    `<${name}>${text.replace(/[&<>"'$]/g, (mark) => `&#${mark.charCodeAt(0)};`)}</${name}>`;
  const rows = (name: string, lines: Preview["lines"]) =>
    lines.map((line) => `<tr>${line.map((text) => tag(name, text)).join("")}</tr>`).join("");
  return `<table>${tag("caption", title)}<thead>${rows("th", lines.slice(0, 2))}</thead>` +
    `<tbody>${rows("td", lines.slice(2))}</tbody></table>${footer && tag("p", footer)}`;
}

/** Teaches Deno, Bun, Node.js and Jupyter to show instances of a class. */
export function definePreview<T>(
  prototype: T,
  kind: string,
  requestOf: (self: T) => Request,
): void {
  const define = (key: string, render: (preview: Preview) => unknown) =>
    Object.defineProperty(prototype, Symbol.for(key), {
      value(this: T) {
        return this === prototype ? kind : render(previewOf(kind, requestOf(this)));
      },
    });
  define("Deno.customInspect", toText);
  define("nodejs.util.inspect.custom", toText);
  define("Jupyter.display", (preview) => ({
    "text/html": toHTML(preview),
    "text/plain": toText(preview),
  }));
}
