import { append, firstDefined, remember, toList } from "../collections.js";
import { ancestorSymbolsOf } from "../compiler/ancestors.js";
import type { Project } from "../compiler/project.js";
import { declarationsMatching, matchesSpecifier, namesIn, unqualified } from "../compiler/specifier.js";
import { holderOf, nameOf } from "../compiler/syntax/declarations.js";
import { ts } from "../compiler/typescript.js";
import type { Context, Facts } from "../constraints/verdicts/verdict.js";
import type { TypeSettings } from "./settings.js";
import { taggedFacts } from "./tags/policies.js";

const NAMEABLE = ts.TypeFlags.StructuredType | ts.TypeFlags.EnumLike;

/** Earlier statements win over later ones and over tags, and a subclass's over its base's. */
export function factsFrom(
  project: Project,
  own: readonly TypeSettings[],
  builtIn: readonly TypeSettings[],
): Context["factOf"] {
  const byName = new Map<string | undefined, TypeSettings[]>();
  for (const statement of [...own, ...builtIn]) {
    for (const name of toList(statement.type).flatMap(namesIn)) append(byName, unqualified(name), statement);
  }
  const byDeclaration = new Map<ts.Node, TypeSettings[]>();
  for (const statement of own) {
    for (const declaration of toList(statement.type).flatMap((each) =>
      declarationsMatching(project.program, each),
    ))
      append(byDeclaration, declaration, statement);
  }
  const factsOn = (declaration: ts.Node): Facts[] => [
    ...(byDeclaration.get(declaration) ?? []),
    ...(byName.get(nameOf(declaration)) ?? []).filter(({ type }) =>
      toList(type).some((specifier) => matchesSpecifier(project.program, declaration, specifier)),
    ),
    taggedFacts(project, declaration),
  ];
  const known = new Map<ts.Symbol, Facts[]>();
  const factsOf = (symbol: ts.Symbol): Facts[] =>
    remember(known, symbol, () =>
      (symbol.getDeclarations() ?? []).flatMap((each) => factsOn(holderOf(each) ?? each)),
    );

  return (type, key) => {
    const lineage = type.flags & NAMEABLE ? ancestorSymbolsOf(project.checker, type) : [];
    return firstDefined(lineage, (symbol) => firstDefined(factsOf(symbol), (facts) => facts[key]));
  };
}
