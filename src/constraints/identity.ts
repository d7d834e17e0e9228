import type { ts } from "../compiler.js";
import { holdsOnlyFresh } from "../flow/fresh-lists.js";
import { isFresh, returnsFresh } from "../flow/freshness.js";
import { isClassInstance } from "../program/lineage.js";
import type { Path } from "../program/paths.js";
import { functionBehind } from "../program/symbols.js";
import { isCallable, isShapeless, primitiveOf } from "../program/types.js";
import { judgeMembers } from "../verdicts/members.js";
import { type Context, fails, SILENT, type Verdict } from "../verdicts/verdict.js";
import { type ConstrainedSlot, Constraint, type Use } from "./constraint.js";
import { choice } from "./fields.js";

type MessageId = "freshKeys" | "valueKeys" | "objectKeys";

/** Whether a slot takes an object that is made anew each time. */
function isMadeAnew(checker: ts.TypeChecker, value: ts.Expression, [step, ...others]: Path): boolean {
  if (!step) return isFresh(checker, value, value);
  const fn = step.kind === "result" ? functionBehind(checker, value) : undefined;
  return (
    others.length === 0 &&
    (fn ? returnsFresh(checker, fn) : step.kind === "element" && holdsOnlyFresh(checker, value))
  );
}

interface Settings {
  /** It is compared by identity. `"primitive"` is for a key that callers build for each use, which no plain object can be. */
  identity?: boolean | "primitive";
}

export class Identity extends Constraint<MessageId> {
  static readonly fields = { identity: choice(["primitive"], true, false) };

  static read({ identity }: Settings): Identity | undefined {
    return identity ? new Identity(identity === "primitive") : undefined;
  }

  readonly key = "identity";
  override readonly rule = "no-identity-lookup";

  constructor(
    private readonly needsPrimitive: boolean,
    private readonly isFresh = false,
  ) {
    super();
  }

  override at({ checker }: Context, use: Use): ConstrainedSlot[] {
    return use.fill(undefined, "lists").map((filled) => {
      const { origin } = filled;
      return {
        ...filled,
        constraint: new Identity(
          this.needsPrimitive,
          origin !== undefined && isMadeAnew(checker, origin.value, origin.rest),
        ),
      };
    });
  }

  judge(context: Context, type: ts.Type): Verdict<MessageId> {
    const { checker } = context;
    const judge = (member: ts.Type): Verdict<MessageId> => {
      if (primitiveOf(member) ?? isShapeless(checker, member)) return SILENT;
      if (context.factOf(member, "value")) return fails(member, "valueKeys");
      return this.needsPrimitive && !isCallable(member) && !isClassInstance(checker, member)
        ? fails(member, "objectKeys")
        : SILENT;
    };
    return this.isFresh ? fails(type, "freshKeys") : judgeMembers(checker, type, judge, () => true);
  }
}
