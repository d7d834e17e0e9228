import type { ts } from "../../compiler/typescript.js";
import type * as O from "./outcomes.js";
import type { Pairing } from "./terms.js";

/** One way in which the two elements can relate. A key that it leaves out may go any way. */
export interface World {
  relations: ReadonlyMap<string, O.Sign>;
  /** A test for `===` that fails although the values are equal, as it does for two dates. */
  distinctKey?: string;
  /** Whether each of these terms is missing. One that it leaves out may be. */
  missing?: ReadonlyMap<string, boolean>;
  /** The terms that are there, and are 0 or "". */
  falsy?: ReadonlySet<string>;
  /** How each of these tests of one element comes out. One that it leaves out may go either way. */
  passes?: ReadonlyMap<string, boolean>;
  /** A comparison to read with its operator turned round. */
  turned?: ts.Node;
}

/** A comparison of the same key of both elements. */
export interface Comparison extends Pairing {
  node: ts.Expression;
  /** `-` also stands for `compareTo` and its like. */
  operator: string;
  /** What it came to, in all the worlds so far. */
  outcomes: O.Outcomes;
}
