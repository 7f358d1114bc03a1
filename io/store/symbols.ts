// `Symbol.asyncDispose`, for the runtimes and compilers that lack it, as in table/symbols.ts.
import { Symbol as TableSymbol } from "../../table/symbols.ts";

declare const UNDECLARED: unique symbol;

type AsyncDisposeKey = SymbolConstructor extends { readonly asyncDispose: infer Key } ? Key
  : typeof UNDECLARED;

export const Symbol: typeof TableSymbol & { readonly asyncDispose: AsyncDisposeKey } = {
  ...TableSymbol,
  asyncDispose: (globalThis.Symbol.asyncDispose ??
    globalThis.Symbol.for("Symbol.asyncDispose")) as AsyncDisposeKey,
};
