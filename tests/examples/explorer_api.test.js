import { describe, it } from "node:test";
import { Table } from "@colonnade/table";
import { answer } from "../../examples/explorer/api.ts";
import { range, same } from "../support.js";

const flights = () =>
  Table.from(
    range(
      30,
      (i) => ({ date: new Date(i * 864e5), delay: i, origin: ["SFO", "OAK", "LAX"][i % 3] }),
    ),
    { delay: { type: "i16" } },
  );

async function ask(table, path, body, type = "application/json") {
  const init = body === undefined
    ? {}
    : { method: "PATCH", body, headers: { "content-type": type } };
  const response = await answer(table, new Request(`http://localhost/api/${path}`, init));
  return [response.status, await response.json()];
}

describe("the explorer's API", () => {
  it("filters, sorts and pages", async () => {
    const path =
      "flights?origin.in=SFO,OAK&delay.gte=10&date.lt=1970-01-21&sort=-delay&limit=2&offset=1";
    const [status, { results, total }] = await ask(flights(), path);
    same([status, total, results.map(({ delay }) => delay)], [200, 7, [18, 16]]);
  });

  it("counts facets", async () => {
    same(await ask(flights(), "facets/origin?delay.in=1,2,5"), [200, [{ value: "LAX", count: 2 }, {
      value: "OAK",
      count: 1,
    }]]);
  });

  it("updates", async () => {
    const table = flights();
    same(await ask(table, "flights?origin=SFO", '{"delay": -1}'), [200, {
      updated: 10,
      revision: 1,
    }]);
    same(table.query().where("delay", -1).count(), 10);
  });

  it("answers bad requests with 400 and the error's code, and changes nothing", async () => {
    const table = flights();
    for (
      const [code, ...request] of [
        ["UNKNOWN_COLUMN", "flights?dely=1"],
        ["UNKNOWN_COLUMN", "flights?__proto__=1"],
        ["UNKNOWN_COLUMN", "flights?sort=nothing"],
        ["UNKNOWN_COLUMN", "facets/nothing"],
        ["INVALID_QUERY", "flights?delay.above=1"],
        ["INVALID_QUERY", "flights?delay="],
        ["INVALID_QUERY", "flights?date.gt=2001-99-99"],
        ["INVALID_QUERY", "flights?limit=-1"],
        ["LIMIT_EXCEEDED", "flights?limit=101"],
        ["LIMIT_EXCEEDED", `flights?origin=${"x".repeat(3000)}`],
        ["INVALID_QUERY", "flights", '{"delay": 0}'],
        ["INVALID_QUERY", "flights?delay.gt=0&limit=1", '{"delay": 0}'],
        ["INVALID_VALUE", "flights?delay=1", '{"delay": 40000}'],
        ["INVALID_INPUT", "flights?delay=1", "{"],
        ["INVALID_INPUT", "flights?delay=1", '{"delay": 0}', "text/plain"],
        ["LIMIT_EXCEEDED", "flights?delay=1", JSON.stringify({ origin: "x".repeat(2000) })],
      ]
    ) {
      const [status, body] = await ask(table, ...request);
      same([status, body.code], [400, code]);
    }
    same([table.revision, (await ask(table, "nothing"))[0]], [0, 404]);
  });
});
