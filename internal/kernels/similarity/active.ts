import { kernelFamily } from "../load.ts";
import { SIMILARITY_WASM } from "../wasm.generated.ts";
import { plainSumTerms, type SumTerms } from "./plain.ts";
import { simdSumTerms } from "./simd.ts";

/** The kernel that compares the rows of vector columns. */
export const similarityKernel: () => SumTerms = kernelFamily(
  SIMILARITY_WASM,
  simdSumTerms,
  plainSumTerms,
);
