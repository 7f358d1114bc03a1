import type { Part } from "../../internal/bytes.ts";
import {
  FIRST_FLOAT_LANE,
  laneOf,
  LANES,
  type NumberArray,
  readLane,
  unsignedType,
} from "../../internal/lanes.ts";
import { typedArrayBytes } from "../../internal/memory.ts";
import { pickItems } from "../../internal/pick.ts";
import { Encoding, type EncodingReader } from "./encoding.ts";
import type { Positions } from "./values.ts";

/** Plain numbers in a typed array. */
export class Numbers extends Encoding {
  declare readonly array: NumberArray;
  readonly lane: number;

  constructor(values: NumberArray) {
    const lane = laneOf(values);
    super(values.length, typedArrayBytes(values), lane < FIRST_FLOAT_LANE, values);
    this.lane = lane;
  }

  get(i: number): number {
    return readLane(this.array, this.lane, i);
  }

  decode(): NumberArray {
    return this.array;
  }

  pick(positions: Positions): Numbers {
    return new Numbers(pickItems(this.array, positions));
  }

  write(): Part {
    return [0, this.lane, this.array];
  }
}

/** A copy of integers from 0 to `max`, in the narrowest array for those. */
export function narrowNumbers(values: ArrayLike<number>, max: number): Numbers {
  return new Numbers(new (unsignedType(max))(values));
}

export const readNumbers = ((input, length) => {
  const type = LANES[input.u8()];
  return type && new Numbers(input.array(type, length));
}) satisfies EncodingReader;
