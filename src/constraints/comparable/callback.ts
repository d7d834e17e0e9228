import { ts } from "../../compiler/typescript.js";
import { onlyFunctionOf } from "../../flow/calls.js";
import { type Answer, possible, shown } from "../../flow/evidence.js";
import type { TraceNode } from "../../flow/trace.js";
import { flawUnderAssumptions } from "../comparator/assumed.js";
import { putsEachFirst } from "../comparator/axioms.js";
import { type Behaviour, behaviourOf } from "../comparator/behaviour.js";
import {
  comparesItsParameters,
  expectsPromise,
  type Flaw,
  flawIn,
  flawInSignature,
  type FlawKind,
  type OrderContext,
} from "../comparator/flaws.js";
import { witnessOf } from "../comparator/witness.js";
import { Constraint } from "../constraint.js";
import { type Context, HOLDS, unknownBecause, type Verdict } from "../verdicts/verdict.js";
import { judgeOrder } from "./judge.js";

export const TESTED_SIGNS = ["negative", "positive"] as const;
export type TestedSign = (typeof TESTED_SIGNS)[number];

export type CallbackNode = ts.Expression | ts.MethodDeclaration;

/** A function that is given where a comparator or a key is expected. Its body is judged, and not its type. */
export class Callback extends Constraint<FlawKind> {
  override readonly rule = "valid-comparator";

  constructor(
    readonly key: "comparator" | "key",
    readonly node: CallbackNode,
    readonly tests: TestedSign | undefined,
  ) {
    super();
  }

  judge(context: Context): Verdict<FlawKind> {
    const { checker, graph } = context;
    const fn = onlyFunctionOf(graph, this.node);
    const isComparatorAsKey = this.key === "key" && fn && comparesItsParameters(graph, fn);
    const flaw =
      this.key === "comparator"
        ? flawOf(context, this)
        : isComparatorAsKey
          ? { kind: "comparatorAsKey" as const, nodes: [] }
          : undefined;
    if (!flaw) return fn ? HOLDS : unknownBecause("hidden-body");
    const witness = witnessOf(flaw, fn ?? this.node, fn && behaviourOf(graph, fn));
    const fault = {
      messageId: flaw.kind,
      nodes: flaw.nodes,
      path: [],
      type: checker.getTypeAtLocation(this.node),
    };
    return { ...HOLDS, faults: [{ ...fault, detail: witness, evidence: [harmOf(flaw, witness)] }] };
  }

  override mergesAt(): ts.Node {
    return this.node;
  }
}

const OF_TIES: readonly FlawKind[] = ["neverZero", "bothMissingFirst", "bothFirst"];

function harmOf({ kind, nodes }: Flaw, witness: string | undefined): Answer {
  const trace = (): TraceNode[] => nodes.slice(0, 1).map((node) => ({ node, text: "It goes wrong here." }));
  if (OF_TIES.includes(kind))
    return possible("harm", "only-ties", "only the order of equal elements is affected", trace);
  return witness === undefined
    ? possible("harm", "possible", "no inputs are known that it puts out of order", trace)
    : shown("harm", "there are inputs that it puts out of order", trace);
}

export function orderContextOf(context: Context): OrderContext {
  return {
    graph: context.graph,
    checker: context.checker,
    hasOrder: (type) => judgeOrder(context, type, { order: "relational" }).faults.length === 0,
  };
}

/** A container that tests only one sign of the result has no need of the others. */
const UNTESTED: Record<TestedSign, readonly FlawKind[]> = {
  negative: ["neverPositive", "neverZero", "constantTieBreak"],
  positive: ["neverNegative", "boolean", "neverZero", "constantTieBreak"],
};

function flawOf(context: Context, { node, tests }: Callback): Flaw | undefined {
  const { checker, graph } = context;
  const fn = onlyFunctionOf(graph, node);
  const mayBeAsync = (): boolean => ts.isExpression(node) && expectsPromise(checker, node);
  const ifTested = (flaw: Flaw | undefined, behaviour?: Behaviour): Flaw | undefined =>
    flaw && tests && UNTESTED[tests].includes(flaw.kind) && !(behaviour && putsEachFirst(behaviour))
      ? undefined
      : flaw;
  if (!fn) return ts.isExpression(node) ? ifTested(flawInSignature(checker, node, mayBeAsync)) : undefined;
  const flawOfBehaviour = (behaviour: Behaviour): Flaw | undefined =>
    ifTested(flawIn(orderContextOf(context), fn, behaviour, mayBeAsync), behaviour);
  const ifGrave = (flaw: Flaw | undefined): Flaw | undefined =>
    flaw && OF_TIES.includes(flaw.kind) ? undefined : flaw;
  const behaviour = behaviourOf(graph, fn);
  const flaw = flawOfBehaviour(behaviour);
  return (
    ifGrave(flaw) ??
    flawUnderAssumptions(graph, fn, behaviour, (each) => ifGrave(flawOfBehaviour(each))) ??
    flaw
  );
}
