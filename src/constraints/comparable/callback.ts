import { behaviourOf } from "../../comparators/behaviour.js";
import { flawIn, type OrderContext } from "../../comparators/flaws.js";
import { comparisonsToJudge } from "../../comparators/operands.js";
import { ts } from "../../compiler.js";
import { functionBehind } from "../../program/symbols.js";
import { unwrap } from "../../syntax/expressions.js";
import { isFunctionLiteral, parametersOf } from "../../syntax/functions.js";
import { type Context, SILENT, type Verdict } from "../../verdicts/verdict.js";
import { Constraint } from "../constraint.js";
import { judgeOrder } from "./judge.js";

export const TESTED_SIGNS = ["negative", "positive"] as const;
export type TestedSign = (typeof TESTED_SIGNS)[number];

export type CallbackNode = ts.Expression | ts.MethodDeclaration;

/** A function that is given where a comparator or a key is expected. Its body is judged, and not its type. */
export class Callback extends Constraint<never> {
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

/** Whether a comparator is right whatever it sorts, which spares asking what that is. */
export function isPlainlySound(context: Context, value: ts.Expression): boolean {
  const { checker } = context;
  const node = unwrap(value);
  const fn = isFunctionLiteral(node) || ts.isIdentifier(node) ? functionBehind(checker, node) : undefined;
  if (!fn || parametersOf(fn).length !== 2 || comparisonsToJudge(checker, fn).length > 0) return false;
  return flawIn(orderContextOf(context), fn, behaviourOf(checker, fn), () => false) === undefined;
}
