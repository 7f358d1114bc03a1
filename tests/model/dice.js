import { range } from "../support.js";

/** Random choices, from a function that gives whole numbers below its argument. */
export class Dice {
  constructor(below) {
    this.below = below;
  }

  oneIn(n) {
    return this.below(n) === n - 1;
  }

  pick(choices) {
    return choices[this.below(choices.length)];
  }

  list(max, make) {
    return range(this.below(max + 1), make);
  }

  /** A position, now and then outside `length` rows. */
  position(length) {
    return this.below(length + 5) - 2;
  }
}
