// The compiler cannot say whether an edit breaks markup that it does not get. So an edit must keep the types that such markup sees.

import { attemptEach } from "../../compiler/attempt.js";
import { mappingOf } from "../../compiler/mapping.js";
import { invocationsOf } from "../../compiler/syntax/invocations.js";
import { lastNameOf } from "../../compiler/syntax/expressions.js";
import { parameterTypesOf, primitiveOf, reachableTypes, typeArgumentsOf } from "../../compiler/types.js";
import { type Checker, ts } from "../../compiler/typescript.js";
import { isProjectFile } from "../../compiler/origin.js";
import { namesIn, UNSEEN } from "./scripts.js";

type Named = readonly [string, ts.Type];

const membersOf = (checker: Checker, type: ts.Type, names: ReadonlySet<string>): Named[] =>
  type
    .getProperties()
    .flatMap((each) => (names.has(each.name) ? [[each.name, checker.getTypeOfSymbol(each)] as const] : []));

/** The bindings, the props and the members of the component that its markup names. */
function rootsOf(checker: Checker, file: ts.SourceFile, names: ReadonlySet<string>): Named[] {
  const bindings = invocationsOf(file, UNSEEN)
    .flatMap((call) => (ts.isCallExpression(call) ? call.arguments : []))
    .flatMap((node): Named[] => {
      const name = lastNameOf(node) ?? "";
      return names.has(name) || names.has(`$${name}`) ? [[name, checker.getTypeAtLocation(node)]] : [];
    });
  const props = invocationsOf(file, "defineProps").map((call) => checker.getTypeAtLocation(call));
  const exported = file.statements
    .filter(ts.isExportAssignment)
    .map((each) => checker.getTypeAtLocation(each.expression));
  const instances = exported.flatMap((type) =>
    type.getConstructSignatures().map((each) => each.getReturnType()),
  );
  return [...bindings, ...[...props, ...instances].flatMap((type) => membersOf(checker, type, names))];
}

/** What code that knows only these names can get from a value. A library's type changes only with its arguments. */
function partsOf(checker: Checker, type: ts.Type, names: ReadonlySet<string>): ts.Type[] {
  if (type.isUnionOrIntersection()) return type.types;
  if (primitiveOf(type)) return [];
  const typeArguments = typeArgumentsOf(checker, type);
  const declarations = type.getSymbol()?.getDeclarations() ?? [];
  if (typeArguments.length > 0 && !declarations.some((each) => isProjectFile(each.getSourceFile())))
    return [...typeArguments];
  return [
    ...typeArguments,
    ...membersOf(checker, type, names).map(([, member]) => member),
    ...checker.getIndexInfosOfType(type).map((each) => each.type),
    ...type.getCallSignatures().flatMap((each) => [each.getReturnType(), ...parameterTypesOf(checker, each)]),
  ];
}

/** For each name that a component's unread markup uses, a text that changes if the types behind that name do. */
export function typesSeenByMarkup(checker: Checker, file: ts.SourceFile): { name: string; types: string }[] {
  const names = new Set(mappingOf(file)?.unreadMarkup?.code.flatMap(namesIn));
  const describe = (type: ts.Type): string =>
    primitiveOf(type) ??
    (type.flags & ts.TypeFlags.Any ? "any" : (type.getSymbol()?.name ?? String(type.flags)));
  return attemptEach(names.size > 0 ? [file] : [], () => rootsOf(checker, file, names)).flatMap(
    ([name, root]) =>
      attemptEach([file], () => ({
        name,
        types: reachableTypes(checker, root, (type) => partsOf(checker, type, names))
          .map(describe)
          .sort()
          .join(),
      })),
  );
}
