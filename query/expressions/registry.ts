import type { Methods, ValueType } from "./function.ts";

/** The methods that give null for null, by the type of their subject. */
export const METHODS: Partial<Record<ValueType, Methods>> = {};
