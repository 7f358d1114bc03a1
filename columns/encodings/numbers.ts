import type { ByteWriter } from "../../internal/bytes.ts";
import {
  FIRST_FLOAT_LANE,
  laneOf,
  LANES,
  type NumberArray,
  readLane,
} from "../../internal/lanes.ts";
import { OBJECT_BYTES, typedArrayBytes } from "../../internal/memory.ts";
import { Encoding, type EncodingType } from "./encoding.ts";

/** Plain numbers in a typed array. */
export class Numbers extends Encoding {
  readonly length: number;
  readonly values: NumberArray;
  readonly lane: number;

  constructor(values: NumberArray) {
    super();
    this.length = values.length;
    this.values = values;
    this.lane = laneOf(values);
  }

  get byteLength(): number {
    return OBJECT_BYTES + typedArrayBytes(this.values);
  }

  override get isIntegral(): boolean {
    return this.lane < FIRST_FLOAT_LANE;
  }

  override get array(): NumberArray {
    return this.values;
  }

  get(i: number): number {
    return readLane(this.values, this.lane, i);
  }

  decode(): NumberArray {
    return this.values;
  }

  write(output: ByteWriter): void {
    output.u8(NUMBERS.tag);
    output.u8(this.lane);
    output.array(this.values);
  }
}

export const NUMBERS: EncodingType = {
  tag: 0,
  read(input, length) {
    const type = LANES[input.u8()];
    input.expect(type, "an array type from 0 to 7");
    return new Numbers(input.array(type, length));
  },
};
