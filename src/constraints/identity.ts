import { isClassInstance } from "../compiler/ancestors.js";
import type { Path } from "../compiler/paths.js";
import { isCallable, isShapeless, primitiveOf } from "../compiler/types.js";
import type { ts } from "../compiler/typescript.js";
import { onlyFunctionOf } from "../flow/calls.js";
import type { Graph } from "../flow/graph.js";
import { holdsOnlyFresh, isFresh, returnsFresh } from "../flow/questions/freshness.js";
import { type ConstrainedSlot, Constraint, type Use } from "./constraint.js";
import { choice } from "./fields.js";
import { judgeConstituents } from "./verdicts/constituents.js";
import { type Context, fails, HOLDS, type Verdict } from "./verdicts/verdict.js";

type MessageId = "freshKeys" | "valueKeys" | "objectKeys" | "freshListener";

/** Whether a slot takes an object that is made anew each time. */
function takesFreshObject(graph: Graph, value: ts.Expression, [step, ...others]: Path): boolean {
  if (!step) return isFresh(graph, value, value);
  const fn = step.kind === "result" ? onlyFunctionOf(graph, value) : undefined;
  return (
    others.length === 0 &&
    (fn ? returnsFresh(graph, fn) : step.kind === "element" && holdsOnlyFresh(graph, value))
  );
}

interface Settings {
  /** It is compared by identity. `"primitive"` is for a key that callers build for each use, which no plain object can be. `"listener"` is for a function that is to be removed. */
  identity?: boolean | "primitive" | "listener";
}

export class Identity extends Constraint<MessageId> {
  static readonly fields = { identity: choice(["primitive", "listener"], true, false) };

  static read({ identity }: Settings): Identity | undefined {
    return identity ? new Identity(identity) : undefined;
  }

  readonly key = "identity";
  override readonly rule = "no-identity-lookup";

  constructor(
    private readonly kind: true | "primitive" | "listener",
    private readonly isFresh = false,
  ) {
    super();
  }

  override at({ graph }: Context, use: Use): ConstrainedSlot[] {
    return use.fill(undefined, "lists").map((filled) => {
      const { origin } = filled;
      return {
        ...filled,
        constraint: new Identity(
          this.kind,
          origin !== undefined &&
            (this.kind !== "listener" || isCallable(filled.type)) &&
            takesFreshObject(graph, origin.value, origin.rest),
        ),
      };
    });
  }

  judge(context: Context, type: ts.Type): Verdict<MessageId> {
    const { checker } = context;
    if (this.kind === "listener") return this.isFresh ? fails(type, "freshListener") : HOLDS;
    const judge = (constituent: ts.Type): Verdict<MessageId> => {
      if (primitiveOf(constituent) ?? isShapeless(checker, constituent)) return HOLDS;
      if (context.factOf(constituent, "value")) return fails(constituent, "valueKeys");
      return this.kind === "primitive" && !isCallable(constituent) && !isClassInstance(checker, constituent)
        ? fails(constituent, "objectKeys")
        : HOLDS;
    };
    return this.isFresh ? fails(type, "freshKeys") : judgeConstituents(checker, type, judge, () => true);
  }
}
