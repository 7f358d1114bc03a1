// Putting the keys of both sides into one frame, so that one numbering serves both.
import { defineField } from "../../columns/schema/define.ts";
import { bare, type Field } from "../../columns/schema/field.ts";
import { Header } from "../../columns/schema/header.ts";
import { blockOfCells } from "../../columns/storage/assemble.ts";
import { Block } from "../../columns/storage/block.ts";
import { Frame } from "../../columns/storage/frame.ts";
import { Segment } from "../../columns/storage/segment.ts";
import { type Cell, compareScalars, listOf, type Scalar } from "../../internal/scalars.ts";
import type { KeyPair } from "./options.ts";

/** A key column of each side, stored alike. */
interface SharedKey {
  readonly field: Field;
  /** The right side's, then the left's. */
  readonly blocks: readonly Block[];
}

/** A column for each pair of keys, with the slabs of the right side and then those of the left. */
export function keyFrame(left: Frame, right: Frame, keys: readonly KeyPair[]): Frame {
  const blocksOf = (frame: Frame, { name }: Field) => frame.blocks(frame.header.position(name));
  const shared = keys.map((key) =>
    share(bare(key.left), blocksOf(left, key.left), bare(key.right), blocksOf(right, key.right))
  );
  const slabs = [...right.slabs, ...left.slabs].map(({ length }, slab) => ({
    length,
    segments: shared.map(({ blocks }) => Segment.of(blocks[slab])),
  }));
  return new Frame(new Header(shared.map(({ field }) => field)), slabs);
}

function share(left: Field, leftBlocks: Block[], right: Field, rightBlocks: Block[]): SharedKey {
  const isAlike = left.kind.name === right.kind.name;
  const fitDoubles = () => fitsDoubles(left, leftBlocks) && fitsDoubles(right, rightBlocks);
  if (left.dictionary || !(isAlike || fitDoubles())) {
    return { field: left, blocks: [...rightBlocks.map(translator(right, left)), ...leftBlocks] };
  }
  const field = isAlike ? left : defineField(left.name, { type: "f64" });
  return { field, blocks: [...withoutCodes(right, rightBlocks), ...leftBlocks] };
}

function fitsDoubles({ kind }: Field, blocks: readonly Block[]): boolean {
  return kind.sum !== "bigint" ||
    blocks.every((block) => block.bounds?.every(Number.isSafeInteger) ?? true);
}

/** Stores blocks as `to` would. A value that it does not or cannot have becomes null. */
function translator(from: Field, to: Field): (block: Block) => Block {
  const translate = (stored: Scalar): Cell => {
    const scalar = from.resolve(stored) as Scalar;
    const sought = to.seek(from.toValue(scalar)) as Scalar | undefined;
    if (sought === undefined || compareScalars(sought, scalar) !== 0) return null;
    return to.dictionary ? to.dictionary.codesOf(sought)[0] ?? null : sought;
  };
  const byCode = from.dictionary && listOf(from.dictionary.size, translate);
  const cellOf = (stored: Cell) => {
    if (stored === null) return null;
    return byCode ? byCode[stored as number] : translate(stored as Scalar);
  };
  return (block) => blockOfCells(to.layout, listOf(block.length, (row) => cellOf(block.get(row))));
}

function withoutCodes({ dictionary, kind, layout }: Field, blocks: Block[]): Block[] {
  if (!dictionary) return blocks;
  const { storage } = kind;
  // Null rows may have the code 0, even if there is no entry.
  const entries = storage.join([dictionary.entries(), [storage.blank]]);
  return blocks.map(({ length, data, nulls }) => {
    const codes = new Uint32Array(data.decode() as ArrayLike<number>);
    return new Block({ ...layout, storage }, length, entries.pick(codes), nulls);
  });
}
