import type { Field } from "../../columns/schema/field.ts";
import type { Header } from "../../columns/schema/header.ts";
import { checkOrdered, checkSupported } from "../../columns/schema/supports.ts";
import type { AnyRow } from "../../columns/read/row_reader.ts";
import { expectQuery, notOneOf, unexpected } from "../../internal/errors.ts";
import { type Cell, compareCells } from "../../internal/scalars.ts";
import { isPlainObject } from "../../internal/shapes.ts";

export type Comparator = (a: unknown, b: unknown) => number;

/** The order of a column's own values. */
export interface Ordering {
  readonly descending: boolean;
  readonly nullsFirst: boolean;
  /** Compares text, in place of its code units. */
  readonly collator?: Intl.Collator;
}

export interface ByColumn {
  readonly by: "column";
  readonly name: string;
  readonly ordering: Ordering;
}

/** One argument of `sortBy`, checked. */
export type Criterion =
  | ByColumn
  | { readonly by: "values"; readonly name: string; readonly compare: Comparator }
  | { readonly by: "rows"; readonly compare: Comparator };

const OPTIONS = ["descending", "nulls", "locale"];

/** Checks one argument of `sortBy`. */
export function criterionOf(header: Header, given: unknown): Criterion {
  if (typeof given === "function") return { by: "rows", compare: given as Comparator };
  const [name, order = true] = Array.isArray(given) ? given : [given];
  expectQuery(
    typeof name === "string" &&
      (typeof order === "function" || typeof order === "boolean" || isPlainObject(order)),
    "a name, [name, ascending], [name, options], [name, comparator] or a comparator",
    given,
  );
  if (name === "__row") return byPosition(order);
  const field = header.field(name);
  if (typeof order === "function") return { by: "values", name, compare: order };
  const ordering = orderingOf(name, order);
  checkSortable(field, ordering);
  return { by: "column", name, ordering };
}

export function isByColumn(criterion: Criterion): criterion is ByColumn {
  return criterion.by === "column";
}

export function comparatorOf(ordering: Ordering): (a: Cell, b: Cell) => number {
  const { descending, nullsFirst, collator } = ordering;
  const compareScalars = collator?.compare as Comparator | undefined;
  return (a, b) => {
    const isReversed = a === null || b === null ? !nullsFirst : descending;
    return compareCells(a, b, compareScalars) * (isReversed ? -1 : 1);
  };
}

/** Refuses a column that has no such order. */
export function checkSortable(field: Field, { collator }: Ordering): void {
  checkOrdered(field, "sortBy without a comparator");
  if (collator) checkSupported(field.spec.type === "str", field, "a locale");
}

function byPosition(order: Comparator | boolean | Record<string, unknown>): Criterion {
  const compare = typeof order === "function" ? order : positionComparator(order);
  return { by: "rows", compare: (a, b) => compare((a as AnyRow).__row, (b as AnyRow).__row) };
}

function positionComparator(order: boolean | Record<string, unknown>): Comparator {
  const { descending, collator } = orderingOf("__row", order);
  expectQuery(!collator, "no locale for positions", order, "__row");
  const sign = descending ? -1 : 1;
  return (a, b) => sign * ((a as number) - (b as number));
}

function orderingOf(column: string, order: boolean | Record<string, unknown>): Ordering {
  if (typeof order === "boolean") return { descending: !order, nullsFirst: order };
  for (const key of Object.keys(order)) {
    if (!OPTIONS.includes(key)) notOneOf("INVALID_QUERY", OPTIONS, key, column);
  }
  const { descending = false, nulls = descending ? "last" : "first", locale } = order;
  expectQuery(typeof descending === "boolean", "descending to be a boolean", descending, column);
  expectQuery(
    nulls === "first" || nulls === "last",
    'nulls to be "first" or "last"',
    nulls,
    column,
  );
  const collator = locale === undefined ? undefined : collatorOf(locale, column);
  return { descending, nullsFirst: nulls === "first", collator };
}

function collatorOf(locale: unknown, column: string): Intl.Collator {
  if (Object.prototype.toString.call(locale) === "[object Intl.Collator]") {
    return locale as Intl.Collator;
  }
  const expected = 'a locale such as "de", or an Intl.Collator';
  expectQuery(typeof locale === "string", expected, locale, column);
  try {
    return new Intl.Collator(locale);
  } catch {
    unexpected("INVALID_QUERY", expected, locale, column);
  }
}
