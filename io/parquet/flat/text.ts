// Columns of text, as bytes or under a dictionary.
import { encodingOf } from "../../../columns/encodings/from_vector.ts";
import { Dictionary } from "../../../columns/storage/dictionary.ts";
import { CODE_STORAGE } from "../../../columns/storage/numbers.ts";
import { joinText, pickText, sliceText, viewOf } from "../../../columns/vectors/text.ts";
import { stringAt } from "../../../columns/vectors/text_decode.ts";
import type { TextVector } from "../../../columns/vectors/vector.ts";
import { hasBit } from "../../../internal/bitfield.ts";
import { cached } from "../../../internal/cached.ts";
import type { Scratch } from "../../../internal/scratch.ts";
import { DistinctTexts } from "../../distinct_texts.ts";
import type { Page } from "../decode/pages.ts";
import { textOf } from "../decode/text.ts";
import type { Stored } from "../decode/values.ts";
import type { Draft, FlatColumn } from "./column.ts";
import { type Cut, cutsOf, lookUp, spread } from "./cut.ts";
import { Repeats } from "./repeats.ts";

type Texts = ReadonlyMap<Stored, TextVector>;

/** For each of the file's dictionaries, the codes that are in use, in order of first use. */
function usedCodes(pages: readonly Page[]): Map<Stored, number[]> {
  const used = new Map<Stored, number[]>();
  const marks = new Map<Stored, Uint8Array>();
  for (const { stored, codes } of pages) {
    if (!codes) continue;
    const found = cached(used, stored, () => []);
    const isUsed = cached(marks, stored, () => new Uint8Array(stored.count));
    for (let i = 0; i < codes.length && found.length < stored.count; i++) {
      if (isUsed[codes[i]]) continue;
      isUsed[codes[i]] = 1;
      found.push(codes[i]);
    }
  }
  return used;
}

function plainDraft({ length, nulls, parts }: Cut, texts: Texts): Draft {
  const pieces = parts.map(({ page: { stored, codes }, from, to }) =>
    codes
      ? pickText(texts.get(stored)!, codes.subarray(from, to))
      : sliceText(texts.get(stored)!, from, to)
  );
  const isOwn = parts.length === 1 && parts[0].page.codes;
  const dense = isOwn ? pieces[0] : joinText(pieces);
  if (!nulls) return { length, nulls, data: encodingOf(dense) };
  const starts = new Uint32Array(length + 1);
  for (let row = 0, present = 0; row < length; row++) {
    present += ~nulls[row >>> 5] >>> row & 1;
    starts[row + 1] = dense.starts[present];
  }
  return { length, nulls, data: encodingOf({ ...dense, starts }) };
}

/** Fills a dictionary, and makes a string only of text that is new to it. */
class Coder {
  readonly dictionary = new Dictionary();
  readonly #distinct = new DistinctTexts();

  /** Gives the code of the string at a position in `text`. */
  codesIn(text: TextVector): (i: number) => number {
    const { bytes, starts } = text;
    const view = viewOf(bytes);
    return (i) => {
      const code = this.#distinct.codeOf(bytes, view, starts[i], starts[i + 1]);
      return code < this.dictionary.size ? code : this.dictionary.add(stringAt(text, i));
    };
  }
}

function recoded({ length, nulls, data }: Draft, coder: Coder): Draft {
  const codeAt = coder.codesIn(data.vector() as TextVector);
  const codes = new Uint32Array(length).map((_, i) => nulls && hasBit(nulls, i) ? 0 : codeAt(i));
  return { length, nulls, data: CODE_STORAGE.join([codes]) };
}

export class TextColumn implements FlatColumn {
  drafts: Draft[] = [];
  #coder: Coder | undefined;
  readonly #repeats: Repeats | undefined;

  /** Unless `isCoded` is given, the column gets a dictionary once its text is seen to repeat. */
  constructor(rows: number, isCoded?: boolean) {
    this.#coder = isCoded ? new Coder() : undefined;
    this.#repeats = isCoded === undefined ? new Repeats(rows) : undefined;
  }

  get dictionary(): Dictionary | undefined {
    return this.#coder?.dictionary;
  }

  add(pages: readonly Page[], rows: number, scratch: Scratch): boolean {
    const texts = new Map<Stored, TextVector>();
    for (const { stored } of pages) cached(texts, stored, () => textOf(stored));
    const used = usedCodes(pages);
    if (!this.#coder && this.#repeats) {
      const strings = Array.from(texts, ([stored, text]) => {
        const codes = used.get(stored);
        return codes && codes.length < stored.count ? pickText(text, codes) : text;
      });
      if (this.#repeats.add(strings, pages.some((page) => page.definitions), rows)) {
        const coder = this.#coder = new Coder();
        this.drafts = this.drafts.map((draft) => recoded(draft, coder));
      }
    }
    const cuts = cutsOf(pages, rows);
    if (this.#coder) this.#addCoded(cuts, texts, used, scratch);
    else for (const cut of cuts) this.drafts.push(plainDraft(cut, texts));
    return true;
  }

  #addCoded(cuts: Cut[], texts: Texts, used: Map<Stored, number[]>, scratch: Scratch): void {
    const coder = this.#coder!;
    const ours = new Map<Stored, Float64Array>();
    for (const [stored, codes] of used) {
      const codeAt = coder.codesIn(texts.get(stored)!);
      const entries = scratch.take(Float64Array, stored.count);
      for (const code of codes) entries[code] = codeAt(code);
      ours.set(stored, entries);
    }
    const out = scratch.take(Float64Array, cuts[0].length);
    for (const cut of cuts) {
      let at = 0;
      for (const part of cut.parts) {
        const { page: { stored, codes }, from, to } = part;
        if (codes) {
          lookUp(ours.get(stored)!, part, out, at);
        } else {
          const codeAt = coder.codesIn(texts.get(stored)!);
          for (let i = from; i < to; i++) out[at + i - from] = codeAt(i);
        }
        at += to - from;
      }
      spread(out, cut);
      const { length, nulls } = cut;
      this.drafts.push({ length, nulls, data: CODE_STORAGE.join([out.subarray(0, length)]) });
    }
  }
}
