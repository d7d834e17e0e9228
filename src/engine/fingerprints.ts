import type { FindingDescriptor } from "../../rules/rule.js";
import { distinct, remember } from "../collections.js";
import { attempt } from "../compiler/attempt.js";
import { pathText } from "../compiler/paths.js";
import { isAnyOrUnknown, primitiveOf } from "../compiler/types.js";
import type { Checker, ts } from "../compiler/typescript.js";
import type { Context, Fault } from "../constraints/verdicts/verdict.js";
import type { FailedSite } from "../policy/model.js";
import { MAX_FAULTS } from "./failed-sites.js";
import { faultInV1, placeInV1 } from "./fingerprints-v1.js";
import { declarationNamesAround, subjectCodeOf } from "./subject.js";

export interface FaultFingerprint {
  /** Its kind, its type and its path, as in `emptied Set lines[].tags`. */
  id: string;
  /** What a message calls it. */
  label: string;
  /** The fault that stands for it in version 1 of the baseline, which told fewer apart. */
  v1: string;
}

/** What tells a finding from the others of its file and rule. No formatter, moved line or reworded message changes it. */
export interface Fingerprints {
  /** The names of the declarations around the finding. */
  in: string;
  code: string;
  faults: FaultFingerprint[];
  v1: { in: string; code: string };
}

function typeNameOf(checker: Checker, type: ts.Type, tellsLiteralsApart: boolean): string {
  if (isAnyOrUnknown(type) || (tellsLiteralsApart && type.isLiteral())) return checker.typeToString(type);
  const name = primitiveOf(type) ?? (type.aliasSymbol ?? type.getSymbol())?.getName() ?? "";
  return name.startsWith("__") ? "" : name;
}

/** A report names one path to one member, and stands for the others too. */
function spelledOut(fault: Fault, at: ts.Node): Fault[] {
  const all = (): Fault[] =>
    (fault.standsFor?.(fault.path) ?? [fault]).flatMap((each) => [
      each,
      ...(each.otherPaths?.() ?? []).map((path) => ({ ...each, path })),
    ]);
  return attempt(at, all, () => [fault]);
}

function faultsOf(context: Context, { site, node, faults, alongside }: FailedSite): FaultFingerprint[] {
  const { checker } = context;
  // To a list of types, two literals are two faults, and so are two types without a name.
  const isList = site.constraint.matchers !== undefined;
  const found = new Map<string, FaultFingerprint>();
  const unnamed = new Map<string, ts.Type[]>();
  const add = ({ messageId, type, path }: Fault, v1: string): void => {
    const [name, at] = [typeNameOf(checker, type, isList), pathText(path)];
    const text = [messageId, name, at].filter(Boolean).join(" ");
    const alike = isList && name === "" ? distinct([...(unnamed.get(text) ?? []), type]) : [type];
    unnamed.set(text, alike);
    const id = alike[0] === type ? text : `${text} #${String(alike.indexOf(type) + 1)}`;
    remember(found, id, () => ({ id, label: at || name, v1 }));
  };
  for (const fault of faults) {
    const v1 = faultInV1(checker, fault);
    for (const each of spelledOut(fault, node)) add(each, v1);
  }
  const v1 = faultInV1(checker, faults[0]);
  if (faults.length >= MAX_FAULTS)
    for (const fault of site.constraint.judge(context, site.type).faults)
      for (const each of spelledOut(fault, node)) add(each, v1);
  for (const { use } of alongside) {
    const { name } = use.requirement.policy;
    if (name !== undefined && name !== site.use.requirement.policy.name)
      found.set(`policy ${name}`, { id: `policy ${name}`, label: name, v1 });
  }
  return [...found.values()];
}

export function fingerprintsOf(context: Context, descriptor: FindingDescriptor<string>): Fingerprints {
  const { node, range = { start: node.getStart(), end: node.end }, messageId, failed } = descriptor;
  return {
    in: declarationNamesAround(node),
    code: subjectCodeOf(descriptor),
    faults: failed ? faultsOf(context, failed) : [{ id: messageId, label: "", v1: messageId }],
    v1: placeInV1(node, range),
  };
}
