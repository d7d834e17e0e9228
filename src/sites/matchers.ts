import { distinct, memoize, remember } from "../collections.js";
import { ts } from "../compiler.js";
import { declarationsMatching, matchesSpecifier, type Specifier } from "../program/specifier.js";
import { symbolDeclaredBy, typeNamed } from "../program/symbols.js";
import { membersOf } from "../program/types.js";
import { definitionOf, typeParameterNamesOf } from "../syntax/declarations.js";
import { elementsOfPack } from "../traits/members.js";
import { KEYWORDS, type Matcher } from "../traits/patterns.js";
import type { Demand, Fill, Scope } from "./site.js";

function memberMatchers(checker: ts.TypeChecker, type: ts.Type): Matcher[] {
  return membersOf(checker, type).map((member) => ({ kind: "member", type: member }));
}

function symbolMatchers(checker: ts.TypeChecker, symbol: ts.Symbol): Matcher[] {
  const declared = checker.getDeclaredTypeOfSymbol(symbol);
  const isPlainAlias =
    symbol.flags & ts.SymbolFlags.TypeAlias &&
    !symbol.getDeclarations()?.some((each) => typeParameterNamesOf(each).length > 0);
  return [{ kind: "declared", symbol }, ...(isPlainAlias ? memberMatchers(checker, declared) : [])];
}

function selfMatchers(checker: ts.TypeChecker, { container, slots }: Demand): Matcher[] {
  const definition = definitionOf(container);
  const symbol = ts.isClassExpression(definition)
    ? checker.getTypeAtLocation(definition).getSymbol()
    : symbolDeclaredBy(checker, container);
  const indexes = slots
    .map(({ name }) => typeParameterNamesOf(container).indexOf(name))
    .filter((index) => index >= 0);
  return symbol && symbol.flags & ts.SymbolFlags.Type
    ? [{ kind: "declared", symbol, slots: indexes.length > 0 ? indexes : undefined }]
    : [];
}

function namedMatchers({ checker, program }: Scope, container: ts.Node, pattern: Specifier): Matcher[] {
  const inScope = typeof pattern === "string" ? typeNamed(checker, pattern, container) : undefined;
  if (inScope) return symbolMatchers(checker, inScope);
  const symbols = distinct(
    declarationsMatching(program, pattern).flatMap((each) => symbolDeclaredBy(checker, each) ?? []),
  );
  const types = symbols.filter((symbol) => symbol.flags & ts.SymbolFlags.Type);
  return [
    ...types.flatMap((symbol) => symbolMatchers(checker, symbol)),
    { kind: "named", test: (each) => matchesSpecifier(program, each, pattern) },
  ];
}

const resolvedNames = memoize<Scope, Map<ts.Node, Map<Specifier, Matcher[]>>>(() => new Map());

/** `fillsOf` tells what another of the container's type parameters is at this site. */
export function matchersFor(
  scope: Scope,
  demand: Demand,
  patterns: readonly Specifier[],
  fillsOf: (name: string) => Fill[],
): Matcher[] {
  const { checker } = scope;
  const { container, declaration } = demand;
  const siblings = [...typeParameterNamesOf(declaration), ...typeParameterNamesOf(container)];
  return patterns.flatMap((pattern): Matcher[] => {
    const keyword = KEYWORDS.find((each) => each === pattern);
    if (keyword) return [{ kind: "keyword", keyword }];
    if (pattern === "self") return selfMatchers(checker, demand);
    if (typeof pattern === "string" && siblings.includes(pattern)) {
      return fillsOf(pattern)
        .flatMap(
          ({ type, isPack }) =>
            (isPack ? elementsOfPack(checker, type)?.map((element) => element.type) : undefined) ?? [type],
        )
        .flatMap((type) => memberMatchers(checker, type));
    }
    const known = remember(resolvedNames(scope), container, () => new Map<Specifier, Matcher[]>());
    return remember(known, pattern, () => namedMatchers(scope, container, pattern));
  });
}
