// Does the value arrive? It does not if a step on its way converts it, takes it out or tests it away.

import { holderOf, nameOf } from "../../compiler/syntax/declarations.js";
import { dottedNameOf, isEquality, uncast } from "../../compiler/syntax/expressions.js";
import { isNullishLiteral } from "../../compiler/syntax/literals.js";
import { descendants } from "../../compiler/syntax/walk.js";
import { constituentsOf, isShapeless } from "../../compiler/types.js";
import { ts } from "../../compiler/typescript.js";
import { Comparable } from "../../constraints/comparable/index.js";
import { PlainData } from "../../constraints/plain/index.js";
import { TO_JSON_RESULT } from "../../constraints/plain/inspected-type.js";
import { valueOf } from "../../constraints/slots.js";
import { modelOf } from "../../flow/call-models.js";
import { isPassed } from "../../flow/evaluate-guards.js";
import { type Answer, possible, refuted, shown } from "../../flow/evidence.js";
import { type Guard, guardsOf } from "../../flow/guards.js";
import { typesOfPlace } from "../../flow/paths.js";
import { type End, originsOf, type Value } from "../../flow/query.js";
import {
  comesOnlyFrom,
  isFiltered,
  isUnassigned,
  lacksPart,
  originsLack,
  type Search,
} from "../../flow/questions/contents.js";
import { isLooseType } from "../../flow/questions/parameters.js";
import { isUndefined } from "../../flow/questions/missing.js";
import { isChosenByKey, isTakenKeyByKey } from "../../flow/questions/replaced.js";
import { mayBeTransformed } from "../../flow/questions/transforms.js";
import type { TraceNode } from "../../flow/trace.js";
import type { Site } from "../../policy/model.js";
import { code } from "../../wording.js";
import { isConvertedByProxy } from "../proxy-faults.js";
import { faultyPartOf, isBuiltIn, listOf, type SiteJudge, type Suspect } from "./suspect.js";

/** Whether a value is the result of a parser or a serialiser, and so is JSON whatever its type says. */
export function isJson(context: SiteJudge, { node }: Value): boolean {
  if (!ts.isCallExpression(node)) return false;
  const { checker, graph } = context;
  const model = modelOf(graph, node);
  // A method that only shares its name with a serialiser is judged by its result type, if it has a real one.
  return model?.effect === "serializes"
    ? !model.isImitated || isLooseType(checker, checker.getTypeAtLocation(node))
    : context.sites().isParsing(node);
}

/** JSON holds no `undefined`, but a member that it lacks reads as that. */
const mayBeAbsent = ({ checker }: SiteJudge, { type }: Site): boolean =>
  constituentsOf(checker, type).some(isUndefined);

/** Whether a whole value has just come out of JSON, so that none of the faults in its type need be graded. */
export function isOutOfJson(context: SiteJudge, site: Site): boolean {
  const node =
    site.constraint.key === "plain" && site.use.requirement.policy.isBuiltIn ? valueOf(site) : undefined;
  return (
    node !== undefined &&
    comesOnlyFrom(context.graph, { node, path: [] }, (value) => isJson(context, value)) &&
    !mayBeAbsent(context, site)
  );
}

/** Whether an instance is made of a subclass that has the `toJSON` which the faulty type lacks. */
function addsToJson({ checker, site: { constraint }, fault }: Suspect, { node, path }: Value): boolean {
  return (
    ts.isNewExpression(node) &&
    path.length === 0 &&
    constraint instanceof PlainData &&
    constraint.boundary.profile.base === "json" &&
    fault.detail !== TO_JSON_RESULT &&
    !fault.type.getProperty("toJSON") &&
    checker.getTypeAtLocation(node).getProperty("toJSON") !== undefined
  );
}

export function searchFor(suspect: Suspect): Search {
  const { type, optionality, path } = suspect.fault;
  const isAbsence = path.length === 0 && isUndefined(type);
  return {
    type,
    mayBeAbsent: optionality !== undefined,
    isClean: (value) => !isAbsence && (isJson(suspect, value) || addsToJson(suspect, value)),
  };
}

/**
 * Whether the site stands in a branch that the value's own tag rules out, as in `shape.kind === "dot" ? 0 : save(shape)`
 * where every shape is a dot. A test for a missing value does not count, since it is often there because the types lie.
 */
function isUnreachable({ checker, site }: Suspect, value: ts.Expression): boolean {
  const name = dottedNameOf(uncast(value));
  const typesOf = (operand: ts.Expression): readonly ts.Type[] | undefined =>
    name !== undefined && dottedNameOf(operand)?.startsWith(`${name}.`)
      ? constituentsOf(checker, checker.getTypeAtLocation(operand))
      : undefined;
  const testsTag = ({ test, cases }: Guard): boolean =>
    cases !== undefined || (isEquality(test) && ![test.left, test.right].some(isNullishLiteral));
  return guardsOf(site.node).some((guard) => testsTag(guard) && isPassed(checker, guard, typesOf) === false);
}

function refutationOfValue(suspect: Suspect): string | undefined {
  const part = faultyPartOf(suspect);
  if (!part || suspect.fault.messageId === "proxy") return undefined;
  if (originsLack(suspect.graph, part, searchFor(suspect)))
    return "wherever the value comes from, it lacks that part, or the part is replaced on its way";
  if (isConvertedByProxy(suspect, part, suspect.fault))
    return "a library has replaced the collection with one that has a `toJSON`";
  return isUnreachable(suspect, part.node) ? "by the value's type, this branch never runs" : undefined;
}

const BY_KEY = "code on its way goes through the object key by key, and may change it or leave it out";
const BY_TRANSFORMS = "it goes through a list of functions, which may change it";

/** What may change a value on its way, if something does from each of its origins. */
function doubtOfValue(suspect: Suspect): string | undefined {
  const { checker, graph, site } = suspect;
  if (site.use.requirement.inherited?.mayBeTransformed) return BY_TRANSFORMS;
  const [part, search] = [faultyPartOf(suspect), searchFor(suspect)];
  if (!part) return undefined;
  const isMember = part.path.length > 0;
  const lacks = (value: Value): boolean => lacksPart(checker, value, search);
  const isChosen = (value: Value): boolean => isMember && isChosenByKey(value);
  const origins = originsOf(graph, part.node, part.path, {
    stopsAt: (each) => isChosen(each) || lacks(each),
  });
  // What cannot be seen in the new value is no origin of the fault.
  const counts = (end: End): boolean =>
    isChosen(end) ||
    (!lacks(end) &&
      !isUnassigned(end) &&
      !typesOfPlace(checker, end).every((type) => isShapeless(checker, type)));
  const doubtOf = (end: End): string | undefined =>
    isMember && isTakenKeyByKey(graph, end)
      ? BY_KEY
      : mayBeTransformed(graph, end)
        ? BY_TRANSFORMS
        : undefined;
  const first = origins.find(counts);
  return first && !origins.find((end) => counts(end) && doubtOf(end) === undefined)
    ? doubtOf(first)
    : undefined;
}

const OF_MISSING_KEYS = [
  "nullish",
  "missingTies",
  "cycle",
  "falsyCycle",
  "bothMissingFirst",
  "oneSided",
  "bothFirst",
];

/** A `filter` has looked at the key that may be missing, or with no key at the elements. */
function refutationOfOrder(suspect: Suspect): string | undefined {
  const { graph, site, fault } = suspect;
  const list = OF_MISSING_KEYS.includes(fault.messageId) ? listOf(suspect) : undefined;
  const key =
    site.constraint instanceof Comparable
      ? site.constraint.options.comparison?.operation.left
      : fault.nodes?.[0];
  const member = key && descendants(key, ts.isPropertyAccessExpression).at(-1)?.name.text;
  return list && isFiltered(graph, list, member) ? "a `filter` has taken such elements out" : undefined;
}

/** The helpers between a site and the container at the end of their chain. */
export function traceThroughHelpers({ use }: Site): TraceNode[] {
  const { inherited } = use.requirement;
  if (!inherited) return [];
  const helpers = inherited.chain.map((helper) => {
    const holder = holderOf(helper) ?? helper;
    return {
      node: ts.getNameOfDeclaration(holder as ts.Declaration) ?? holder,
      text: `It goes through ${code(nameOf(holder) ?? "a helper")}.`,
    };
  });
  return [...helpers, { node: inherited.end, text: `It reaches ${inherited.label} here.` }];
}

export function pathOf(suspect: Suspect): Answer | undefined {
  const { key } = suspect.site.constraint;
  if (!isBuiltIn(suspect) || !["plain", "comparable", "comparator"].includes(key)) return undefined;
  const refutation = key === "plain" ? refutationOfValue(suspect) : refutationOfOrder(suspect);
  if (refutation !== undefined) return refuted("path", refutation);
  const doubt = key === "plain" ? doubtOfValue(suspect) : undefined;
  return doubt !== undefined
    ? possible("path", "possible", doubt)
    : shown("path", "no step converts it, takes it out or tests it away");
}
