import { isClassInstance } from "../compiler/ancestors.js";
import type { Path } from "../compiler/paths.js";
import { resolveFunction } from "../compiler/symbols.js";
import { isCallable, isShapeless, primitiveOf } from "../compiler/types.js";
import type { Checker, ts } from "../compiler/typescript.js";
import { holdsOnlyFresh, isFresh, returnsFresh } from "../flow/freshness.js";
import { type ConstrainedSlot, Constraint, type Use } from "./constraint.js";
import { choice } from "./fields.js";
import { judgeConstituents } from "./verdicts/constituents.js";
import { type Context, fails, HOLDS, type Verdict } from "./verdicts/verdict.js";

type MessageId = "freshKeys" | "valueKeys" | "objectKeys";

/** Whether a slot takes an object that is made anew each time. */
function takesFreshObject(checker: Checker, value: ts.Expression, [step, ...others]: Path): boolean {
  if (!step) return isFresh(checker, value, value);
  const fn = step.kind === "result" ? resolveFunction(checker, value) : undefined;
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
          origin !== undefined && takesFreshObject(checker, origin.value, origin.rest),
        ),
      };
    });
  }

  judge(context: Context, type: ts.Type): Verdict<MessageId> {
    const { checker } = context;
    const judge = (constituent: ts.Type): Verdict<MessageId> => {
      if (primitiveOf(constituent) ?? isShapeless(checker, constituent)) return HOLDS;
      if (context.factOf(constituent, "value")) return fails(constituent, "valueKeys");
      return this.needsPrimitive && !isCallable(constituent) && !isClassInstance(checker, constituent)
        ? fails(constituent, "objectKeys")
        : HOLDS;
    };
    return this.isFresh ? fails(type, "freshKeys") : judgeConstituents(checker, type, judge, () => true);
  }
}
