import { MAX_FAULTS } from "../analysis/findings.js";
import { weigh } from "../analysis/relevance.js";
import { comparatorBehind } from "../comparators/flaws.js";
import type { ts } from "../compiler.js";
import { Callback, flawOf } from "../constraints/comparable/callback.js";
import { Constraint, verdictOn } from "../constraints/constraint.js";
import { TypeList } from "../constraints/list.js";
import { helperNamesOf, labelOf, type Site } from "../policy/model.js";
import { lineOf } from "../program/origin.js";
import { pathText } from "../program/paths.js";
import { familyOf } from "../program/platform.js";
import { isCallable, isTop, isUnresolved, primitiveOf } from "../program/types.js";
import { REASONS } from "../reasons.js";
import { pathTextOf, shortCode, typeText } from "../reporting/phrases.js";
import type { Subject } from "../reporting/run.js";
import { nameNodeOf } from "../syntax/expressions.js";
import { calleeOf } from "../syntax/invocations.js";
import { type Inspection, walkDeeply } from "../verdicts/deep-walk.js";
import { propertyParts } from "../verdicts/parts.js";
import type { Place } from "../verdicts/place.js";
import { contentOf } from "../verdicts/shape.js";
import type { Context, Fault } from "../verdicts/verdict.js";
import { code, listOf } from "../wording.js";

/** What one policy makes of one slot. The playground shows these too, so nothing here needs a terminal. */
export interface Explanation {
  /** Absent for a `@constraint` tag. */
  policy: string | undefined;
  isBuiltIn: boolean;
  rule: string;
  container: string;
  constraint: string;
  /** The helpers that the constraint came through. */
  through: readonly string[];
  slot?: string;
  type?: string;
  verdict: "holds" | "fails" | "unknown" | "exempt";
  why?: string;
}

type Judgement = Pick<Explanation, "verdict" | "why">;

function whyUnknown(context: Context, site: Site): string | undefined {
  const { checker } = context;
  const { type, constraint } = site;
  if (isUnresolved(checker, type)) return "the compiler cannot resolve the type";
  if (constraint instanceof TypeList) return undefined;
  const inspect = ({ type: part }: Place): Inspection<"hidden"> => {
    if (isTop(part)) return { fault: { messageId: "hidden" } };
    if (!constraint.isDeep || primitiveOf(part) || isCallable(part)) return {};
    return {
      parts: () =>
        familyOf(checker, part) ? contentOf(checker, part) : propertyParts(checker, part, () => true),
    };
  };
  const [hidden] = walkDeeply(context, type, { cacheKey: undefined, seesEverything: true, inspect }).faults;
  return hidden && `${describe(checker, site, hidden)}, which may be anything`;
}

function describe(checker: ts.TypeChecker, site: Site, { path, type }: Fault): string {
  return `${path.length > 0 ? pathTextOf(checker, site, path) : "it"} is ${typeText(checker, type)}`;
}

function judgementOfCallback(context: Context, callback: Callback): Judgement {
  const flaw = callback.key === "comparator" ? flawOf(context, callback) : undefined;
  if (flaw) return { verdict: "fails", why: `the comparator has the flaw \`${flaw.kind}\`` };
  return comparatorBehind(context.checker, callback.node)
    ? { verdict: "holds", why: `no flaw is seen in the ${callback.key} that is given` }
    : { verdict: "unknown", why: `the body of the ${callback.key} is out of sight` };
}

function judgementOf(context: Context, site: Site): Judgement {
  const { checker } = context;
  if (site.constraint instanceof Callback) return judgementOfCallback(context, site.constraint);
  const {
    faults,
    pending: [waiting],
    isPartial,
  } = verdictOn(context, site);
  const weighed = faults.slice(0, MAX_FAULTS).flatMap((fault) => weigh(context, site, fault) ?? []);
  const fault = weighed.find(({ reasons }) => !reasons) ?? weighed[0];
  if (fault) {
    const option =
      fault.reasons && `. It is minor, because ${listOf(fault.reasons.map((each) => REASONS[each]))}`;
    return { verdict: "fails", why: describe(checker, site, fault) + (option ?? "") };
  }
  if (faults[0])
    return {
      verdict: "holds",
      why: `${describe(checker, site, faults[0])} by its type, but the code leaves it out or restores it`,
    };
  if (waiting)
    return {
      verdict: "unknown",
      why: `it depends on ${typeText(checker, waiting.parameter)}, and is judged where that is filled`,
    };
  const why = isPartial
    ? "it has a library's optional parts, or lies deep in a wide type, and only `possibleFaults` judges those"
    : whyUnknown(context, site);
  return why === undefined ? { verdict: "holds" } : { verdict: "unknown", why };
}

function isOnLine(node: ts.Node, line: number): boolean {
  const last = node.getSourceFile().getLineAndCharacterOfPosition(node.end).line + 1;
  return lineOf(node) <= line && line <= last;
}

export function explainLine({ file, checker, analyse }: Subject, line: number): Explanation[] {
  const analysis = analyse();
  const explanations = analysis.usesIn(file, [Constraint]).flatMap((use): Explanation[] => {
    const { policy, constraint } = use.requirement;
    const about = {
      policy: policy.name,
      isBuiltIn: policy.isBuiltIn,
      rule: constraint.rule,
      container: labelOf(use.requirement),
      constraint: constraint.key,
      through: helperNamesOf(use.requirement),
    };
    const startsHere =
      lineOf(use.node) === line ||
      lineOf(nameNodeOf(use.call ? calleeOf(use.call.node) : use.node) ?? use.node) === line;
    const sites = analysis.sitesOf(use);
    if (sites.length === 0 && startsHere)
      return [
        {
          ...about,
          verdict: "exempt",
          why: "nothing fills its slot here, or the code lifts it, as a comparator, a replacer or an `unless` does",
        },
      ];
    return sites
      .filter(({ node }) => startsHere || isOnLine(node, line))
      .map((site) => ({
        ...about,
        slot: site.slot?.name ? pathText(site.slot.path, site.slot.name) : undefined,
        rule: site.constraint.rule,
        type: site.constraint instanceof Callback ? undefined : checker.typeToString(site.type),
        ...judgementOf(analysis, site),
      }));
  });
  // A library is several policies of one name, of which most are about its other parameters.
  const isRedundant = ({ verdict, policy, container }: Explanation): boolean =>
    verdict === "exempt" &&
    explanations.some(
      (each) => each.verdict !== verdict && each.policy === policy && each.container === container,
    );
  return [
    ...new Map(
      explanations.filter((each) => !isRedundant(each)).map((each) => [JSON.stringify(each), each]),
    ).values(),
  ];
}

export const NOTHING_APPLIES = "No policy applies to this line.";

export function sentencesOf({
  policy,
  isBuiltIn,
  container,
  constraint,
  through,
  slot,
  type,
  verdict,
  why,
}: Explanation): string[] {
  const authority =
    policy === undefined
      ? "A `@constraint` tag"
      : `${isBuiltIn ? "Built-in policy" : "Policy"} ${JSON.stringify(policy)}`;
  const route = through.length > 0 ? `, through ${code(through.join(" -> "))}` : "";
  return [
    `${authority} puts \`${constraint}\` on ${container}${route}.`,
    ...(type === undefined ? [] : [`${slot === undefined ? "The type" : code(slot)} is ${shortCode(type)}.`]),
    `Verdict: ${verdict}${why === undefined ? "" : `: ${why}`}.`,
  ];
}
