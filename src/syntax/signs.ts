import type { ts } from "../compiler.js";
import { IS_FILTERING } from "../switches.js";
import { invocationsIn } from "./invocations.js";
import { hasAnyOf } from "./outline.js";

/** What a check starts from. It finds nothing in a file that has none of these. */
export interface Signs {
  /** Names that are invoked. */
  calls?: readonly string[];
  /** Kinds of node, or the operators of binary expressions. */
  kinds?: readonly ts.SyntaxKind[];
}

export type FileTest = (file: ts.SourceFile) => boolean;

/** A test of whether a file is worth any of some checks. */
export function showsAnyOf(...signs: readonly Signs[]): FileTest {
  const calls = signs.flatMap((each) => each.calls ?? []);
  const kinds = signs.flatMap((each) => each.kinds ?? []);
  return (file) => {
    if (!IS_FILTERING || hasAnyOf(file, kinds)) return true;
    const invoked = invocationsIn(file);
    return calls.some((name) => invoked.has(name));
  };
}
