// Not every runtime has `Symbol.dispose`, and not every compiler's `lib` declares it.

declare const UNDECLARED: unique symbol;

type DisposeKey = SymbolConstructor extends { readonly dispose: infer Key } ? Key
  : typeof UNDECLARED;

interface WellKnownSymbols {
  readonly iterator: SymbolConstructor["iterator"];
  readonly dispose: DisposeKey;
}

/** Stands in for the global `Symbol` in the keys of a class that is disposable where it can be. */
export const Symbol: WellKnownSymbols = {
  iterator: globalThis.Symbol.iterator,
  // The fallback is the key that compilers look for when they rewrite `using`.
  dispose: (globalThis.Symbol.dispose ?? globalThis.Symbol.for("Symbol.dispose")) as DisposeKey,
};
