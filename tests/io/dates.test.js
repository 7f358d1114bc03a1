import { deepStrictEqual as same } from "node:assert/strict";
import { describe, it } from "node:test";
import { DateSurvey, timeOfText } from "../../io/dates/parse.ts";
import { seeded } from "../support.js";

function surveyOf(texts, given) {
  const survey = new DateSurvey(given);
  for (const text of texts) survey.addText(text);
  return survey.isAmbiguous ? "ambiguous" : survey.order;
}

describe("dates in files", () => {
  it("have many spellings", () => {
    for (
      const [text, iso, order] of [
        ["2024-01-02 03:04:05.123999", "2024-01-02T03:04:05.123Z"],
        ["2024-01-02T03:04:05.5-0130", "2024-01-02T04:34:05.500Z"],
        ["2024-01-02T24:00", "2024-01-03"],
        [" 2014-7-1 ", "2014-07-01"],
        ["Jan 1 2000", "2000-01-01"],
        ["February 29, 2000 12:30 AM", "2000-02-29T00:30Z"],
        ["14-Aug-69", "1969-08-14"],
        ["11/26/68", "2068-11-26", "mdy"],
        ["14-08-2018", "2018-08-14", "dmy"],
        ["1/15/2018 3:04 PM", "2018-01-15T15:04Z", "mdy"],
        ["1/15/2018 12:04 pm +01:00", "2018-01-15T11:04Z", "mdy"],
      ]
    ) same(timeOfText(text, order), Date.parse(iso), text);
  });

  it("are not made of other text", () => {
    const days = ["", "2018", "1900-02-29", "2024-13-01", "1/2/345", "1 2 2000", "Janet 1 2000"];
    const times = ["25:00", "3", "3:60", "13:00 PM", "3:04 EST", "3:04:05.", "3:04+25:00"];
    for (const text of [...days, ...times.map((time) => `2024-01-02 ${time}`)]) {
      same(timeOfText(text, "dmy"), NaN, text);
    }
    same(timeOfText("1/15/2018"), NaN);
  });

  it("agree with Date in every era", () => {
    const below = seeded(1);
    for (let i = 0; i < 5000; i++) {
      const time = (below(2e8) - 1e8) * (i % 2 ? 86_400_000 : 50_000) + below(86_400_000);
      same(timeOfText(new Date(time).toISOString()), time);
    }
  });

  it("settle their order where they can", () => {
    same(surveyOf(["1/2/2018", "13/2/2018"]), "dmy");
    same(surveyOf(["1/2/2018", "2018-01-01", "2/13/2018"]), "mdy");
    same(surveyOf(["1/1/2018", "1/2/2018"]), "ambiguous");
    same(surveyOf(["13/2/2018", "2/13/2018"]), undefined);
    same(surveyOf(["1.13.10"]), undefined);
    same(surveyOf(["1.13.10"], "mdy"), "mdy");
  });
});
