// Turning a test on the entries of a dictionary or palette into one on their codes.
import { lowestBit, wordsFor } from "../../internal/bitfield.ts";
import { tuning } from "../../internal/limits.ts";
import { Mask } from "../../internal/mask.ts";
import { spansTest, type Test } from "../../internal/spans.ts";
import type { Encoding } from "../encodings/encoding.ts";
import type { Dictionary } from "../storage/dictionary.ts";
import type { Storage } from "../storage/layout.ts";

/** Adds to `edges` each code at which the answer changes. `first` is the code of the first entry. */
function addEdges(edges: number[], entries: Encoding, test: Test, first: number): void {
  const mask = Mask.of(entries.length);
  entries.keep(test, mask);
  for (let w = 0; w < wordsFor(mask.length); w++) {
    const word = mask.words[w];
    for (let rest = word ^ (word << 1 | edges.length & 1); rest !== 0; rest &= rest - 1) {
      const offset = (w << 5) + lowestBit(rest);
      if (offset < mask.length) edges.push(first + offset);
    }
  }
  mask.release();
}

function closedAt(edges: number[], end: number): Test {
  if (edges.length & 1) edges.push(end);
  return spansTest(edges);
}

export function testOnPalette(test: Test, entries: Encoding): Test {
  const edges: number[] = [];
  addEdges(edges, entries, test, 0);
  return closedAt(edges, entries.length);
}

/** Kernels scan the entries a page at a time, and the rest are asked one by one. */
export function testOnDictionary(test: Test, dictionary: Dictionary, storage: Storage): Test {
  const edges: number[] = [];
  const suitsKernels = Boolean(test.edges ?? test.search);
  for (const [{ values, pages, start }, count] of dictionary.layers()) {
    let done = 0;
    for (let page = 0; suitsKernels; page++) {
      const end = done + (pages[page]?.length ?? tuning.slabRows);
      if (end > count) break;
      pages[page] ??= storage.join([values.slice(done, end)]);
      addEdges(edges, pages[page], test, start + done);
      done = end;
    }
    for (; done < count; done++) {
      if (Number(test.has(values[done])) !== (edges.length & 1)) edges.push(start + done);
    }
  }
  return closedAt(edges, dictionary.size);
}
