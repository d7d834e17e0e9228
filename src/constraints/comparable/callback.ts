import { putsEachFirst } from "../../comparators/axioms.js";
import { behaviourOf } from "../../comparators/behaviour.js";
import {
  comparatorBehind,
  expectsPromise,
  type Flaw,
  flawIn,
  flawInSignature,
  type FlawKind,
  type OrderContext,
} from "../../comparators/flaws.js";
import { ts } from "../../compiler.js";
import { type Context, SILENT, type Verdict } from "../../verdicts/verdict.js";
import { Constraint } from "../constraint.js";
import { judgeOrder } from "./judge.js";

export const TESTED_SIGNS = ["negative", "positive"] as const;
export type TestedSign = (typeof TESTED_SIGNS)[number];

export type CallbackNode = ts.Expression | ts.MethodDeclaration;

/** A function that is given where a comparator or a key is expected. Its body is judged, and not its type. */
export class Callback extends Constraint<never> {
  override readonly rule = "valid-comparator";

  constructor(
    readonly key: "comparator" | "key",
    readonly node: CallbackNode,
    readonly tests: TestedSign | undefined,
  ) {
    super();
  }

  judge(): Verdict<never> {
    return SILENT;
  }
}

export function orderContextOf(context: Context): OrderContext {
  return {
    checker: context.checker,
    hasOrder: (type) => judgeOrder(context, type, { order: "relational" }).faults.length === 0,
  };
}

/** A container that tests only one sign of the result has no need of the others. */
const UNTESTED: Record<TestedSign, readonly FlawKind[]> = {
  negative: ["neverPositive", "neverZero"],
  positive: ["neverNegative", "boolean", "neverZero"],
};

export function flawOf(context: Context, { node, tests }: Callback): Flaw | undefined {
  const { checker } = context;
  const fn = comparatorBehind(checker, node);
  const mayBeAsync = (): boolean => ts.isExpression(node) && expectsPromise(checker, node);
  const behaviour = fn && behaviourOf(checker, fn);
  const ofSignature = (): Flaw | undefined =>
    ts.isExpression(node) ? flawInSignature(checker, node, mayBeAsync) : undefined;
  const flaw = behaviour ? flawIn(orderContextOf(context), fn, behaviour, mayBeAsync) : ofSignature();
  const isUntested = flaw && tests && UNTESTED[tests].includes(flaw.kind);
  return isUntested && !(behaviour && putsEachFirst(behaviour)) ? undefined : flaw;
}
