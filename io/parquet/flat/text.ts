// Columns of text, as bytes or under a dictionary.
import { encodingOf } from "../../../columns/encodings/from_vector.ts";
import { Dictionary } from "../../../columns/storage/dictionary.ts";
import { CODE_STORAGE } from "../../../columns/storage/numbers.ts";
import { isContinuation, joinText, pickText, sliceText } from "../../../columns/vectors/text.ts";
import { isWellCoded } from "../../../columns/vectors/text_check.ts";
import { stringAt, stringsOf } from "../../../columns/vectors/text_decode.ts";
import { textFromUTF8 } from "../../../columns/vectors/text_utf8.ts";
import type { TextVector } from "../../../columns/vectors/vector.ts";
import { hasBit } from "../../../internal/bitfield.ts";
import { cached } from "../../../internal/cached.ts";
import type { Scratch } from "../../../internal/scratch.ts";
import { expectSound } from "../decode/cursor.ts";
import type { Page } from "../decode/pages.ts";
import type { Stored } from "../decode/values.ts";
import { decoder } from "../footer.ts";
import type { Draft, FlatColumn } from "./column.ts";
import { type Cut, cutsOf, lookUp, spread } from "./cut.ts";
import { repeatsIn } from "./repeats.ts";

type Texts = ReadonlyMap<Stored, TextVector>;

/** Begins a surrogate, which our text may have and UTF-8 may not, and some other characters. */
const SURROGATE_LEAD = 0xed;

function textOf(stored: Stored): TextVector {
  const { bytes } = stored;
  const starts = stored.starts!;
  const same: TextVector = { form: "text", bytes, starts };
  if (isWellCoded(same) && !bytes.includes(SURROGATE_LEAD)) return same;
  // This throws unless the bytes are UTF-8.
  decoder.decode(bytes);
  for (let i = 0; i < stored.count; i++) {
    expectSound(!isContinuation(bytes[starts[i]]), "text in UTF-8", "a part of a character");
  }
  return textFromUTF8({ bytes, starts });
}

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

function recoded({ length, nulls, data }: Draft, dictionary: Dictionary): Draft {
  const codes = stringsOf(data.vector() as TextVector).map((string, row) =>
    nulls && hasBit(nulls, row) ? 0 : dictionary.add(string)
  );
  return { length, nulls, data: CODE_STORAGE.join([codes]) };
}

export class TextColumn implements FlatColumn {
  drafts: Draft[] = [];
  dictionary: Dictionary | undefined;
  readonly #isUndecided: boolean;

  /** Unless `isCoded` is given, one row group that repeats often gets the column a dictionary. */
  constructor(isCoded?: boolean) {
    this.dictionary = isCoded ? new Dictionary() : undefined;
    this.#isUndecided = isCoded === undefined;
  }

  add(pages: readonly Page[], rows: number, scratch: Scratch): boolean {
    const texts = new Map<Stored, TextVector>();
    for (const { stored } of pages) cached(texts, stored, () => textOf(stored));
    const used = usedCodes(pages);
    if (!this.dictionary && this.#isUndecided) {
      const strings = Array.from(texts, ([stored, text]) => {
        const codes = used.get(stored);
        return codes && codes.length < stored.count ? pickText(text, codes) : text;
      });
      if (repeatsIn(strings, pages.some((page) => page.definitions), rows)) {
        const dictionary = this.dictionary = new Dictionary();
        this.drafts = this.drafts.map((draft) => recoded(draft, dictionary));
      }
    }
    const cuts = cutsOf(pages, rows);
    if (this.dictionary) this.#addCoded(cuts, texts, used, scratch);
    else for (const cut of cuts) this.drafts.push(plainDraft(cut, texts));
    return true;
  }

  #addCoded(cuts: Cut[], texts: Texts, used: Map<Stored, number[]>, scratch: Scratch): void {
    const dictionary = this.dictionary!;
    const ours = new Map<Stored, Float64Array>();
    for (const [stored, codes] of used) {
      const text = texts.get(stored)!;
      const entries = scratch.take(Float64Array, stored.count);
      for (const code of codes) entries[code] = dictionary.add(stringAt(text, code));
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
          const strings = stringsOf(sliceText(texts.get(stored)!, from, to));
          out.set(strings.map((string) => dictionary.add(string)), at);
        }
        at += to - from;
      }
      spread(out, cut);
      const { length, nulls } = cut;
      this.drafts.push({ length, nulls, data: CODE_STORAGE.join([out.subarray(0, length)]) });
    }
  }
}
