/** The other forms that a `V` may take in an operand, a bound or a key, but not when written. */
export type StandIn<V> = V extends number ? bigint
  : V extends bigint ? number
  : V extends Date ? string
  : V extends readonly number[] ? readonly (number | bigint)[]
  : never;
