import { pathTextOf, shortCode, typeText } from "../../rules/phrases.js";
import type { FindingDescriptor } from "../../rules/rule.js";
import { distinct } from "../collections.js";
import { attempt } from "../compiler/attempt.js";
import { lineOf, locationOf } from "../compiler/locations.js";
import { asWritten } from "../compiler/mapping.js";
import { pathText } from "../compiler/paths.js";
import { nameNodeOf } from "../compiler/syntax/expressions.js";
import { calleeOf } from "../compiler/syntax/invocations.js";
import type { Checker, ts } from "../compiler/typescript.js";
import type { TracedFault } from "../constraints/traced.js";
import type { Fault, Unknown } from "../constraints/verdicts/verdict.js";
import { helperNamesOf, labelOf, type Site } from "../policy/model.js";
import { type Reason, REASONS } from "../reasons.js";
import { code, listOf } from "../wording.js";
import { causeOfFault } from "./causes.js";
import { allUsesIn, type Engine } from "./engine.js";
import { asAsked, faultsAt } from "./failed-sites.js";
import { type Finding, withoutTraces } from "./finding.js";
import { gradeFault } from "./grading/index.js";
import type { SiteJudge } from "./grading/suspect.js";
import { verdictAt } from "./hidden-faults.js";
import { optionReporting, type RuleSettings } from "./presets.js";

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
  /** Why a failure is minor. */
  reasons?: readonly Reason[];
  /** What the code says of the first fault in the type. */
  evidence?: Finding["evidence"];
}

type Judgement = Pick<Explanation, "verdict" | "why" | "reasons" | "evidence">;

const CAUSES: Record<Unknown["cause"], string> = {
  any: "may be anything",
  unresolved: "the compiler cannot resolve",
  "hidden-body": "the function's body is not visible",
  "not-asked": "it has a library's optional parts, and only `possibleFaults` judges those",
  limit: "a limit was reached before all of it was judged",
  compiler: "the compiler failed on it",
  plugin: "this plugin failed on it",
};

function describe(
  checker: Checker,
  site: Site,
  { path, type, source }: Pick<Unknown, "path" | "type"> & Partial<Pick<TracedFault, "source">>,
): string {
  if (source) return `it comes from ${code(source.text)}`;
  return `${path.length > 0 ? pathTextOf(checker, site, path) : "it"} ${type ? `is ${typeText(checker, type)}` : "has a part"}`;
}

export function describeUnknown(checker: Checker, site: Site, unknown: Unknown): string {
  const isOfType = unknown.cause === "any" || unknown.cause === "unresolved";
  return (isOfType ? `${describe(checker, site, unknown)}, which ` : "") + CAUSES[unknown.cause];
}

/** Why a site that fails has no report on a line. */
function whyUnreported(
  { use, node, constraint }: Site,
  { reasons = [] }: Fault,
  findings: readonly FindingDescriptor<string>[],
  line: number,
): string {
  const isIt = (other: Site): boolean => other.use === use && other.node === node;
  const finding = findings.find(
    ({ failed }) => failed && [failed.site, ...failed.alongside, ...failed.repeats].some(isIt),
  );
  if (finding)
    return isOnLine(finding.node, line) ? "" : `. Its report stands on line ${String(lineOf(finding.node))}`;
  const options = distinct(reasons.flatMap((each) => optionReporting(constraint.rule, each) ?? [])).map(code);
  const minor = listOf(reasons.map((each) => `${REASONS[each]} (${each})`));
  return reasons.length > 0
    ? `. It is minor, because ${minor}, so it is reported only with ${listOf(options)}`
    : "";
}

function judgementOf(context: SiteJudge, site: Site, unreported: (fault: Fault) => string): Judgement {
  const { checker } = context;
  const verdict = verdictAt(context, site);
  const [fault] = faultsAt({ ...context, accepted: new Set() }, site, verdict, () => true);
  const [[refuted], [waiting]] = [verdict.faults, verdict.pending];
  if (fault) {
    const what = isAboutFunction(site)
      ? `the ${site.constraint.key} has the flaw \`${fault.messageId}\``
      : describe(checker, site, fault);
    const { id } = causeOfFault(context, site, fault);
    const rest = context.accepted.has(id)
      ? `. The config accepts its cause, ${JSON.stringify(id)}`
      : unreported(fault);
    return {
      verdict: "fails",
      why: what + rest,
      reasons: fault.reasons,
      evidence: withoutTraces(fault.evidence ?? []),
    };
  }
  if (refuted)
    return {
      verdict: "holds",
      why: `${describe(checker, site, refuted)} by its type, but the code leaves it out or deals with it`,
      evidence: withoutTraces(
        gradeFault(context, site, refuted).evidence?.filter(({ grade }) => grade === "refuted") ?? [],
      ),
    };
  if (waiting)
    return {
      verdict: "unknown",
      why: `it depends on ${typeText(checker, waiting.parameter)}, and is judged where that is filled`,
    };
  return verdict.unknown
    ? { verdict: "unknown", why: describeUnknown(checker, site, verdict.unknown) }
    : { verdict: "holds" };
}

const isAboutFunction = ({ constraint }: Site): boolean => constraint.rule === "valid-comparator";

function isOnLine(node: ts.Node, line: number): boolean {
  const location = locationOf(node);
  return location.line <= line && line <= location.endLine;
}

export function explainLine(
  engine: Engine,
  file: ts.SourceFile,
  line: number,
  rules: RuleSettings,
): Explanation[] {
  const { checker } = engine;
  const findings = engine.checkFile(file, rules).map((each) => engine.descriptorOf(each));
  const judge = (site: Site): Judgement =>
    attempt(
      site.node,
      () =>
        judgementOf(
          engine,
          asAsked(engine, site, () => true),
          (fault) => whyUnreported(site, fault, findings, line),
        ),
      (cause) => ({ verdict: "unknown", why: CAUSES[cause] }),
    );
  const inOwnWords = ({ node }: Site, judgement: Judgement): Judgement =>
    judgement.why === undefined
      ? judgement
      : { ...judgement, why: asWritten(file, node.getStart(), judgement.why) };
  const explanations = allUsesIn(engine, file).flatMap(({ use, sites }): Explanation[] => {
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
        rule: engine.ruleOf(site),
        type: isAboutFunction(site)
          ? undefined
          : asWritten(file, site.node.getStart(), checker.typeToString(site.type)),
        ...inOwnWords(site, judge(site)),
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

const GRADES = { shown: "is shown", possible: "is only possible", refuted: "refutes it" };

export function sentenceOf({ question, grade, text, condition }: Finding["evidence"][number]): string {
  return `The ${question} ${GRADES[grade]}: ${text}${condition === undefined ? "" : ` (condition ${code(condition)})`}.`;
}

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
  evidence = [],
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
    ...evidence.map(sentenceOf),
  ];
}
