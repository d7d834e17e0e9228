import { firstDefined } from "../collections.js";
import { builtinOf, familyOf, isBytes } from "../compiler/platform.js";
import { isAnyOrUnknown, isNullish, primitiveOf } from "../compiler/types.js";
import { type Checker, intersectionConstituents, type ts } from "../compiler/typescript.js";
import { Constraint } from "./constraint.js";
import { choice } from "./fields.js";
import { judgeConstituents } from "./verdicts/constituents.js";
import { type Context, type Facts, fails, HOLDS, type Verdict } from "./verdicts/verdict.js";

const ITERATIONS = ["sorted", "predictable"] as const;
type Iteration = (typeof ITERATIONS)[number];
type MessageId = "insertion" | "position" | "unspecified" | "unstated";

/** The best promise first. */
export const STATED_ITERATIONS = ["sorted", "insertion", "position", "unspecified"] as const;

function builtinOrder(checker: Checker, type: ts.Type): Facts["iteration"] {
  const family = familyOf(checker, type);
  if (family === "array" || isBytes(family) || primitiveOf(type) === "string") return "position";
  const name = builtinOf(checker, type)?.symbol.getName();
  if (name === "Headers") return "sorted";
  return family === "map" || family === "set" || name === "URLSearchParams" || name === "FormData"
    ? "insertion"
    : undefined;
}

/** `Map & OrderedMap` keeps the better promise of the two. */
function orderOf(context: Context, type: ts.Type): Facts["iteration"] {
  const stated = [type, ...intersectionConstituents(type)].map((part) => context.factOf(part, "iteration"));
  return (
    firstDefined(STATED_ITERATIONS, (order) => (stated.includes(order) ? order : undefined)) ??
    builtinOrder(context.checker, type)
  );
}

function judgeIteration(context: Context, type: ts.Type, needed: Iteration): Verdict<MessageId> {
  const judge = (constituent: ts.Type): Verdict<MessageId> => {
    if (isAnyOrUnknown(constituent) || isNullish(constituent)) return HOLDS;
    const order = orderOf(context, constituent) ?? "unstated";
    if (order === "sorted") return HOLDS;
    return needed === "predictable" && (order === "insertion" || order === "position")
      ? HOLDS
      : fails(constituent, order);
  };
  if (context.factOf(type, "iteration") && type.isUnion()) return judge(type);
  return judgeConstituents(
    context.checker,
    type,
    judge,
    (baseConstraint) => orderOf(context, baseConstraint) !== undefined,
  );
}

interface Settings {
  /** The order that it must iterate in. */
  iteration?: Iteration | false;
}

export class IterationOrder extends Constraint<MessageId> {
  static readonly fields = { iteration: choice(ITERATIONS, false) };

  static read({ iteration }: Settings): IterationOrder | undefined {
    return iteration ? new IterationOrder(iteration) : undefined;
  }

  readonly key = "iteration";
  override readonly rule = "require-ordered-container";

  constructor(readonly needed: Iteration) {
    super();
  }

  judge(context: Context, type: ts.Type): Verdict<MessageId> {
    return judgeIteration(context, type, this.needed);
  }
}
