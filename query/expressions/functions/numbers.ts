import type { Method, Methods } from "../function.ts";

type Loop = (out: Float64Array, a: Float64Array, b: Float64Array) => void;

/** The most decimals by which a double can be scaled. */
const MAX_DIGITS = 308;

function unary(loop: Loop): Method {
  return { gives: "number", prepare: () => ([a], out) => loop(out, a.doubles(), out) };
}

function binary(loop: Loop): Method {
  return {
    takes: ["number"],
    gives: "number",
    prepare: () => ([a, b], out) => loop(out, a.doubles(), b.doubles()),
  };
}

function roundTo(digits: number, values: Float64Array, out: Float64Array): void {
  const scale = Number(`1e${Math.abs(digits)}`);
  for (let i = 0; i < out.length; i++) {
    const scaled = digits < 0 ? values[i] / scale : values[i] * scale;
    const rounded = digits < 0 ? Math.round(scaled) * scale : Math.round(scaled) / scale;
    // Beyond this, a value has no such digit to round.
    out[i] = Math.abs(scaled) < 2 ** 52 ? rounded : values[i];
  }
}

// Each has a loop of its own, since a shared one would call a function for each row.
export const NUMBER_METHODS: Methods = {
  add: binary((out, a, b) => {
    for (let i = 0; i < out.length; i++) out[i] = a[i] + b[i];
  }),
  sub: binary((out, a, b) => {
    for (let i = 0; i < out.length; i++) out[i] = a[i] - b[i];
  }),
  mul: binary((out, a, b) => {
    for (let i = 0; i < out.length; i++) out[i] = a[i] * b[i];
  }),
  div: binary((out, a, b) => {
    for (let i = 0; i < out.length; i++) out[i] = a[i] / b[i];
  }),
  mod: binary((out, a, b) => {
    for (let i = 0; i < out.length; i++) out[i] = a[i] % b[i];
  }),
  pow: binary((out, a, b) => {
    for (let i = 0; i < out.length; i++) out[i] = a[i] ** b[i];
  }),
  bin: binary((out, a, b) => {
    for (let i = 0; i < out.length; i++) out[i] = Math.floor(a[i] / b[i]) * b[i];
  }),
  neg: unary((out, a) => {
    for (let i = 0; i < out.length; i++) out[i] = -a[i];
  }),
  abs: unary((out, a) => {
    for (let i = 0; i < out.length; i++) out[i] = Math.abs(a[i]);
  }),
  sqrt: unary((out, a) => {
    for (let i = 0; i < out.length; i++) out[i] = Math.sqrt(a[i]);
  }),
  log: unary((out, a) => {
    for (let i = 0; i < out.length; i++) out[i] = Math.log(a[i]);
  }),
  floor: unary((out, a) => {
    for (let i = 0; i < out.length; i++) out[i] = Math.floor(a[i]);
  }),
  ceil: unary((out, a) => {
    for (let i = 0; i < out.length; i++) out[i] = Math.ceil(a[i]);
  }),
  round: {
    settings: 1,
    gives: "number",
    prepare({ settings: [digits = 0], expect }) {
      const isValid = Number.isInteger(digits) && Math.abs(digits as number) <= MAX_DIGITS;
      expect(isValid, `a whole number of digits within ±${MAX_DIGITS}`, digits);
      return ([a], out) => roundTo(digits as number, a.doubles(), out);
    },
  },
};

export const BOOLEAN_METHODS: Methods = {
  not: {
    ...unary((out, a) => {
      for (let i = 0; i < out.length; i++) out[i] = a[i] === 1 ? 0 : 1;
    }),
    gives: "boolean",
  },
};
