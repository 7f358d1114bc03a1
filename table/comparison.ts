// What deep comparisons, structuredClone and reactive frameworks make of a table or a query. All
// of them go by properties, and see nothing of private fields.

// `structuredClone` and `postMessage` throw when they reach a symbol or a function under an
// enumerable string key, and V8 quotes it in the message. Without one they would silently give `{}`.
const TABLE_GUARD = Symbol("send table.toBytes() instead: a Table");

interface Comparable extends Iterable<unknown> {
  readonly schema: object;
}

const CONTENTS: PropertyDescriptor = {
  enumerable: true,
  get(this: Comparable) {
    return contentsOf(this);
  },
};

/** The guard comes first and the rest is lazy, so that only a comparison reads the rows. */
function contentsOf(table: Comparable): object {
  return {
    cloneGuard: TABLE_GUARD,
    get schema() {
      return table.schema;
    },
    get rows() {
      return [...table];
    },
  };
}

/**
 * Makes a table deeply equal to those with its schema and rows, and impossible to clone. The key
 * must be a string: cloning and the loose `deepEqual` pass over symbols.
 */
export function compareByContents(table: Comparable): void {
  Object.defineProperty(table, "__contents", CONTENTS);
}

/** Makes a query deeply equal only to itself, and impossible to clone. */
export function compareByIdentity(query: object): void {
  (query as { cloneGuard?: () => string }).cloneGuard = () => "send toTable().toBytes() instead";
}

/**
 * Keeps getters out of comparisons. `@std/assert` compares every key that a prototype lists,
 * enumerable or not, so they move to a further prototype that lists none.
 */
export function unlistGetters<T extends object>(prototype: T, names: readonly (keyof T)[]): void {
  const holder = {};
  for (const name of names) {
    Object.defineProperty(holder, name, Object.getOwnPropertyDescriptor(prototype, name)!);
    Reflect.deleteProperty(prototype, name);
  }
  Object.setPrototypeOf(prototype, new Proxy(holder, { ownKeys: () => [] }));
}

/** Vue wraps only untagged objects in a proxy, through which private fields cannot be read. */
export function defineTag(prototype: object, tag: string): void {
  Object.defineProperty(prototype, Symbol.toStringTag, { value: tag, configurable: true });
}
