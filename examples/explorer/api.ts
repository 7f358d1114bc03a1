// The HTTP API: query parameters in, JSON out.
//
//   GET   /api/flights?origin=SFO&delay.gte=60&sort=-delay&limit=20&offset=0
//   GET   /api/facets/destination?origin.in=SFO,OAK
//   PATCH /api/flights?origin=SFO&delay.lt=0      with a body such as {"delay": 0}
import { type Query, type Row, type Table, TableError } from "@colonnade/table";

const MAX_URL_LENGTH = 2048;
const MAX_BODY_BYTES = 1024;
const MAX_PAGE = 100;
const MAX_OFFSET = 10_000;
const MAX_FACETS = 500;

const PAGING = ["sort", "limit", "offset"];
const LIST_OPERATORS = ["in", "notIn", "all"];

/** Text as a value of the column. What is none stays text, which the table then refuses by name. */
function operandOf(type: string | undefined, text: string): unknown {
  if (type === "str") return text;
  if (type === "date") return /^\d{4}-\d\d-\d\d/.test(text) ? new Date(text) : text;
  return /^-?\d+(\.\d+)?$/.test(text) ? Number(text) : text;
}

/** One filter for each parameter, such as `{ delay: { gte: 60 } }` for `delay.gte=60`. */
function filtersOf({ schema }: Table, parameters: URLSearchParams): Row[] {
  return [...parameters].filter(([key]) => !PAGING.includes(key)).map(([key, text]) => {
    const [, column, operator = "eq"] = /^([^.]*)(?:\.(.*))?$/s.exec(key)!;
    const parse = (part: string) => operandOf(schema[column]?.type, part);
    const operand = LIST_OPERATORS.includes(operator) ? text.split(",").map(parse) : parse(text);
    return { [column]: { [operator]: operand } };
  });
}

function countOf(parameters: URLSearchParams, name: string, fallback: number, max: number): number {
  const text = parameters.get(name) ?? `${fallback}`;
  if (!/^\d+$/.test(text)) throw new TableError("INVALID_QUERY", `${name} must be a whole number`);
  if (Number(text) > max) throw new TableError("LIMIT_EXCEEDED", `${name} is ${max} at most`);
  return Number(text);
}

function page(query: Query, parameters: URLSearchParams): unknown {
  const sort = parameters.get("sort");
  if (sort !== null) query.sortBy([sort.replace(/^-/, ""), !sort.startsWith("-")]);
  return query.limit(
    countOf(parameters, "limit", 20, MAX_PAGE),
    countOf(parameters, "offset", 0, MAX_OFFSET),
  ).exec();
}

function facets(query: Query, column: string): unknown {
  return query.groupBy(column).aggregate({ count: "count" })
    .query().sortBy(["count", false]).limit(MAX_FACETS).toArray()
    .map((group) => ({ value: group[column], count: group.count }));
}

/** Stops reading at the limit, whatever length the request claims. */
async function patchOf(request: Request): Promise<Row> {
  // Another site's form cannot send this type.
  if (!request.headers.get("content-type")?.startsWith("application/json")) {
    throw new TableError("INVALID_INPUT", "the body must be application/json");
  }
  const bytes: number[] = [];
  for await (const chunk of request.body ?? []) {
    if (bytes.length + chunk.length > MAX_BODY_BYTES) {
      throw new TableError("LIMIT_EXCEEDED", `the body is ${MAX_BODY_BYTES} bytes at most`);
    }
    bytes.push(...chunk);
  }
  return await new Response(Uint8Array.from(bytes)).json().catch((cause) => {
    throw new TableError("INVALID_INPUT", "the body is not JSON", { cause });
  });
}

async function route(table: Table, request: Request): Promise<unknown> {
  if (request.url.length > MAX_URL_LENGTH) {
    throw new TableError("LIMIT_EXCEEDED", `a URL is ${MAX_URL_LENGTH} characters at most`);
  }
  const { pathname, searchParams } = new URL(request.url);
  const filters = filtersOf(table, searchParams);
  const query = filters.reduce<Query>((query, filter) => query.where(filter), table.query());
  const action = `${request.method} ${pathname}`;
  if (action === "GET /api/flights") return page(query, searchParams);
  if (action.startsWith("GET /api/facets/")) {
    return facets(query, pathname.slice("/api/facets/".length));
  }
  if (action !== "PATCH /api/flights") return undefined;
  if (filters.length === 0 || PAGING.some((key) => searchParams.has(key))) {
    throw new TableError("INVALID_QUERY", "an update takes one filter or more, and no paging");
  }
  return { updated: query.update(await patchOf(request)), revision: table.revision };
}

export async function answer(table: Table, request: Request): Promise<Response> {
  try {
    const result = await route(table, request);
    return result ? Response.json(result) : Response.json({ code: "NOT_FOUND" }, { status: 404 });
  } catch (error) {
    if (!(error instanceof TableError)) throw error;
    return Response.json({ code: error.code, message: error.message }, { status: 400 });
  }
}
