// What many findings may share, and what the setting `accept` lists.

import path from "node:path";
import type { FindingDescriptor } from "../../rules/rule.js";
import { toList } from "../collections.js";
import { type Location, locationOf } from "../compiler/locations.js";
import { isGenerated } from "../compiler/mapping.js";
import { installedPackageOf, isFromPlatform, isProjectFile } from "../compiler/origin.js";
import type { Path } from "../compiler/paths.js";
import { declarationsOf } from "../compiler/symbols.js";
import { holderOf, nameOf, ownerOf } from "../compiler/syntax/declarations.js";
import { isAccess, uncast } from "../compiler/syntax/expressions.js";
import { calleeOf, receiverOf } from "../compiler/syntax/invocations.js";
import { ts } from "../compiler/typescript.js";
import { Callback } from "../constraints/comparable/callback.js";
import { valueOf } from "../constraints/slots.js";
import type { Context, Fault } from "../constraints/verdicts/verdict.js";
import { onlyFunctionOf } from "../flow/calls.js";
import { isVariable } from "../flow/definitions.js";
import { originsOf, stepsTo } from "../flow/query.js";
import type { Site } from "../policy/model.js";
import { declarationNamesAround, subjectCodeOf } from "./subject.js";

export interface Cause {
  /** Its entry in `accept`: the policy or rule, a name and its file, as in `json-stringify: Order.tags in order.ts`. */
  id: string;
  name: string;
  /** Where it is declared, unless the platform does that. */
  location?: Location;
}

/** The id has no folder and no line, so that it is the same wherever the command runs, and after the code has moved. */
function causeAt(asker: string, node: ts.Node, name: string): Cause {
  if (isFromPlatform(node)) return { id: `${asker}: ${name}`, name };
  const file = node.getSourceFile();
  const home = (isProjectFile(file) ? undefined : installedPackageOf(file)) ?? path.basename(file.fileName);
  return { id: `${asker}: ${name} in ${home}`, name, location: locationOf(node) };
}

function causeDeclaredBy(asker: string, declaration: ts.Node | undefined): Cause | undefined {
  const own = declaration && nameOf(declaration);
  if (!declaration || own === undefined) return undefined;
  const owner = ownerOf(declaration);
  const around = (owner && nameOf(owner)) ?? declarationNamesAround(declaration.parent);
  return causeAt(asker, declaration, around === "" ? own : `${around}.${own}`);
}

/** The first declaration on a value's way: the library's function that gives it, or the variable or member that it starts in. */
function declarationBehind({ checker, graph }: Context, node: ts.Node, rest: Path = []): ts.Node | undefined {
  const origin = ts.isExpression(node) ? originsOf(graph, node, rest).find(() => true) : undefined;
  const declarations = (origin ? stepsTo(origin) : []).flatMap(({ node: step }): readonly ts.Node[] => {
    if (isVariable(step)) return [step];
    const name = ts.isCallExpression(step) ? calleeOf(step) : ts.isExpression(step) && uncast(step);
    const declared =
      name && (isAccess(name) || name !== step) ? declarationsOf(checker, name).slice(0, 1) : [];
    // What a library makes of an argument, as in `ref(list)`, is the project's own value.
    const isMadeByCallee = ts.isCallExpression(step) && step.arguments.length === 0;
    return declared.filter((each) => isMadeByCallee || isProjectFile(each.getSourceFile()));
  });
  return declarations.findLast(
    (each) => !isFromPlatform(each) && !isGenerated(each) && nameOf(each) !== undefined,
  );
}

function causeOfPlace(asker: string, place: Pick<FindingDescriptor<string>, "node" | "range">): Cause {
  const names = [declarationNamesAround(place.node), subjectCodeOf({ ...place, messageId: "" })];
  return causeAt(asker, place.node, names.filter(Boolean).join(": "));
}

/** The comparator, the member, the value's first declaration or the type, whichever is the first to have a name. */
export function causeOfFault(context: Context, site: Site, fault: Fault): Cause {
  const { constraint, use } = site;
  const { policy } = use.requirement;
  const asker = policy.name ?? "@constraint";
  if (constraint instanceof Callback) {
    const [fn] = toList(onlyFunctionOf(context.graph, constraint.node));
    return causeDeclaredBy(asker, fn && holderOf(fn)) ?? causeOfPlace(asker, constraint);
  }
  const ofMember = causeDeclaredBy(asker, fault.member?.getDeclarations()?.[0]);
  const value = valueOf(site) ?? (policy.isBuiltIn && use.call ? receiverOf(use.call.node) : undefined);
  // A team rules a type out wherever it stands, so that type is the cause.
  const ofValue = (): Cause | undefined =>
    value && policy.isBuiltIn ? causeDeclaredBy(asker, declarationBehind(context, value)) : undefined;
  const ofType = (): Cause | undefined => {
    const [declaration] = (fault.type.aliasSymbol ?? fault.type.getSymbol())?.getDeclarations() ?? [];
    if (declaration && !isFromPlatform(declaration)) return causeDeclaredBy(asker, declaration);
    const name = context.checker.typeToString(fault.type);
    return policy.isBuiltIn ? undefined : { id: `${asker}: ${name}`, name };
  };
  return ofMember ?? ofValue() ?? ofType() ?? causeOfPlace(asker, site);
}

export function causeOf(context: Context, rule: string, descriptor: FindingDescriptor<string>): Cause {
  const { failed, node, cause = node } = descriptor;
  if (failed) return causeOfFault(context, failed.site, failed.faults[0]);
  const declaration = ts.isExpression(cause) ? declarationBehind(context, cause) : descriptor.cause;
  return causeDeclaredBy(rule, declaration) ?? causeOfPlace(rule, descriptor);
}
