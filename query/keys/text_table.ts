import { viewOf } from "../../columns/vectors/text.ts";
import type { TextVector } from "../../columns/vectors/vector.ts";
import { finishHash, HASH_SEED, mix } from "../../internal/hash.ts";
import { probeInStretches } from "../../internal/kernels/vectors/hashing.ts";
import type { Workspace } from "../../internal/workspace.ts";
import { type Batch, keyStripOf, type Strip } from "../batches/batch.ts";
import { HashTable } from "./hash_table.ts";

/** Numbers long strings by their bytes. It copies none, but notes where it first saw each. */
export class TextTable extends HashTable {
  readonly #column: number;
  /** The bytes of the blocks in which some key was first seen. */
  readonly #sources: DataView[] = [];
  /** For each slot: which of those has it, where it starts there, and its length. */
  #places: Uint32Array = new Uint32Array(0);
  #nullSlot = -1;

  constructor(workspace: Workspace, column: number, rows: number) {
    super(workspace, rows);
    this.#column = column;
  }

  protected look(batch: Batch): void {
    const strip = keyStripOf(batch, this.#column);
    const { bytes, starts } = strip.block.data.vector() as TextVector;
    const view = viewOf(bytes);
    const sizeBefore = this.size;
    this.#places = this.workspace.grown(this.#places, 3 * this.capacity);
    hashStrings(view, starts, strip, this.slots);
    probeInStretches(this, batch.length, (from, to) => {
      this.#probe(view, starts, strip, sizeBefore, from, to);
    });
  }

  #probe(
    view: DataView,
    starts: Uint32Array,
    strip: Strip,
    sizeBefore: number,
    from: number,
    to: number,
  ): void {
    const { entries, slots, fresh, shift } = this;
    const { block, offsets } = strip;
    const sources = this.#sources;
    const places = this.#places;
    const last = entries.length - 1;
    for (let row = from; row < to; row++) {
      const offset = offsets ? offsets[row] : row;
      if (block.isNull(offset)) {
        if (this.#nullSlot < 0) {
          this.#nullSlot = this.size++;
          fresh[this.#nullSlot - sizeBefore] = row;
        }
        slots[row] = this.#nullSlot;
        continue;
      }
      const hash = slots[row];
      const start = starts[offset];
      const length = starts[offset + 1] - start;
      for (let at = hash >>> shift << 1;; at = (at + 2) & last) {
        let slot = entries[at + 1] - 1;
        if (slot < 0) {
          slot = this.size++;
          fresh[slot - sizeBefore] = row;
          entries[at] = hash;
          entries[at + 1] = this.size;
          if (sources[sources.length - 1] !== view) sources.push(view);
          places[3 * slot] = sources.length - 1;
          places[3 * slot + 1] = start;
          places[3 * slot + 2] = length;
        } else if (
          entries[at] !== hash || places[3 * slot + 2] !== length ||
          !equalBytes(sources[places[3 * slot]], places[3 * slot + 1], view, start, length)
        ) {
          continue;
        }
        slots[row] = slot;
        break;
      }
    }
  }
}

/** The first `length` bytes at `at`, which are fewer than four, as one word. */
function shortWord(view: DataView, at: number, length: number): number {
  if (length === 0) return 0;
  return view.getUint8(at) | view.getUint8(at + (length >> 1)) << 8 |
    view.getUint8(at + length - 1) << 16;
}

function hashStrings(view: DataView, starts: Uint32Array, strip: Strip, hashes: Int32Array): void {
  const { offsets } = strip;
  for (let row = 0; row < strip.length; row++) {
    const offset = offsets ? offsets[row] : row;
    const start = starts[offset];
    const length = starts[offset + 1] - start;
    // The last word overlaps the one before it, which spares a loop over single bytes.
    const tail = start + length - 4;
    let hash = mix(HASH_SEED, length);
    for (let at = start; at < tail; at += 4) hash = mix(hash, view.getInt32(at, true));
    hashes[row] = finishHash(mix(
      hash,
      length < 4 ? shortWord(view, start, length) : view.getInt32(tail, true),
    ));
  }
}

function equalBytes(a: DataView, i: number, b: DataView, j: number, length: number): boolean {
  if (length < 4) return shortWord(a, i, length) === shortWord(b, j, length);
  const tail = length - 4;
  for (let k = 0; k < tail; k += 4) {
    if (a.getInt32(i + k, true) !== b.getInt32(j + k, true)) return false;
  }
  return a.getInt32(i + tail, true) === b.getInt32(j + tail, true);
}
