// The encodings that format 2 adds. fixtures/format-2.cols holds these rows, so they must never change.
import { range } from "./support.js";

export const format2Rows = () =>
  range(600, (i) => ({
    minutes: i % 9 === 4 ? null : new Date(1.7e12 + 60_000 * (i * 37 % 251)),
    hundreds: 100 * (i ** 3 * 7919 % 59_999) - 1e6,
    ticks: 2n ** 52n + 1000n * BigInt(i ** 3 * 7919 % 1_000_003),
    text: `${i * 7919} ${["plain", "€", "😀", "\ud800"][i % 4]}`,
  }));
