import { groupBy, memoize, toList } from "../collections.js";
import { declarationsOf, initializerOf } from "../compiler/symbols.js";
import { nameOf, ownerOf } from "../compiler/syntax/declarations.js";
import { calledNameOf } from "../compiler/syntax/invocations.js";
import { nodesOfKind } from "../compiler/syntax/outline.js";
import { ts } from "../compiler/typescript.js";
import type { RequiredUse } from "../policy/model.js";
import { INDEX_SIGNATURE } from "../policy/targets.js";
import { concernsWrites, requirementsOnWrite, writeTo, writtenMembersOf } from "./assignment.js";
import { ownerTypesOf, type SiteContext, type SiteKind } from "./kind.js";

const { PropertyDeclaration, PropertyAssignment, ShorthandPropertyAssignment, NewExpression } = ts.SyntaxKind;

type Initialiser =
  ts.PropertyDeclaration | ts.PropertyAssignment | ts.ShorthandPropertyAssignment | ts.NewExpression;

const initialisersIn = memoize((file: ts.SourceFile): Map<string, readonly Initialiser[]> => {
  const members = nodesOfKind(
    file,
    PropertyDeclaration,
    PropertyAssignment,
    ShorthandPropertyAssignment,
  ).filter(initializerOf);
  const byName: Map<string, readonly Initialiser[]> = groupBy(members, nameOf);
  for (const [name, calls] of groupBy(nodesOfKind(file, NewExpression), calledNameOf))
    byName.set(`new ${name}`, calls);
  return byName.set(
    INDEX_SIGNATURE,
    members.filter((each) => each.kind !== PropertyDeclaration),
  );
});

function parameterPropertiesOf(declarations: readonly ts.Node[]): ts.ParameterDeclaration[] {
  return declarations
    .flatMap((each) => (ts.isClassLike(each) ? each.members.filter(ts.isConstructorDeclaration) : []))
    .flatMap((constructor) =>
      constructor.parameters.filter((each) => ts.isParameterPropertyDeclaration(each, constructor)),
    );
}

function usesAtConstruction(context: SiteContext, node: ts.NewExpression): RequiredUse[] {
  const { checker, graph } = context;
  return parameterPropertiesOf(declarationsOf(checker, node.expression)).flatMap((parameter) => {
    const value = node.arguments?.[parameter.parent.parameters.indexOf(parameter)];
    if (!value || node.arguments.some(ts.isSpreadElement)) return [];
    const requirements = requirementsOnWrite(context, [parameter], () => [checker.getTypeAtLocation(node)]);
    return requirements.flatMap((requirement) =>
      writeTo(graph, requirement, node, value, nameOf(parameter) ?? ""),
    );
  });
}

/** A member's first value: in a class, in an object literal, or through a parameter property. */
export const INITIALISER: SiteKind<Initialiser> = {
  name: "initialiser",
  roles: ["member"],
  nodesIn: initialisersIn,
  inputsOf: (node) => (ts.isNewExpression(node) ? (node.arguments ?? []) : toList(initializerOf(node))),
  concerns: concernsWrites,
  namesFor({ requirements }, policy) {
    const tagged =
      policy.name === undefined ? requirements.tagged.flatMap((each) => ownerOf(each) ?? []) : [];
    const classes = [
      ...requirements.matches.filter((match) => match.policy === policy).flatMap(({ also }) => also),
      ...tagged,
    ];
    return classes
      .filter((each) => parameterPropertiesOf([each]).length > 0)
      .map((each) => ({ text: `new ${nameOf(each) ?? ""}`, role: "member" }));
  },
  usesAt(context, node) {
    const { checker, graph } = context;
    if (ts.isNewExpression(node)) return usesAtConstruction(context, node);
    const [value, name] = [initializerOf(node), nameOf(node)];
    const owners = ownerTypesOf(checker, node);
    const members = ts.isPropertyDeclaration(node) ? [node] : writtenMembersOf(checker, owners(), name);
    const requirements = requirementsOnWrite(context, members.length > 0 ? members : [node], owners);
    return value
      ? requirements.flatMap((requirement) => writeTo(graph, requirement, node, value, name ?? ""))
      : [];
  },
};
