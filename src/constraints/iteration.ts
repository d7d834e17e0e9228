import { firstDefined } from "../collections.js";
import { type ts, tsutils } from "../compiler.js";
import { builtinOf, familyOf, isBytes } from "../program/platform.js";
import { isNullish, isTop, primitiveOf } from "../program/types.js";
import { judgeMembers } from "../verdicts/members.js";
import { type Context, type Facts, fails, SILENT, type Verdict } from "../verdicts/verdict.js";
import { Constraint } from "./constraint.js";
import { choice } from "./fields.js";

const ITERATIONS = ["sorted", "predictable"] as const;
type Iteration = (typeof ITERATIONS)[number];
type MessageId = "insertion" | "position" | "unspecified" | "unstated";

/** The best promise first. */
export const STATED_ITERATIONS = ["sorted", "insertion", "position", "unspecified"] as const;

function builtinOrder(checker: ts.TypeChecker, type: ts.Type): Facts["iteration"] {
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
  const stated = [type, ...tsutils.intersectionConstituents(type)].map((part) =>
    context.factOf(part, "iteration"),
  );
  return (
    firstDefined(STATED_ITERATIONS, (order) => (stated.includes(order) ? order : undefined)) ??
    builtinOrder(context.checker, type)
  );
}

function judgeIteration(context: Context, type: ts.Type, needed: Iteration): Verdict<MessageId> {
  const judge = (member: ts.Type): Verdict<MessageId> => {
    if (isTop(member) || isNullish(member)) return SILENT;
    const order = orderOf(context, member) ?? "unstated";
    if (order === "sorted") return SILENT;
    return needed === "predictable" && (order === "insertion" || order === "position")
      ? SILENT
      : fails(member, order);
  };
  if (context.factOf(type, "iteration") && type.isUnion()) return judge(type);
  return judgeMembers(context.checker, type, judge, (bound) => orderOf(context, bound) !== undefined);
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
