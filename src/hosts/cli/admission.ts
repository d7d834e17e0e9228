import { distinct, toList } from "../../collections.js";
import { familyOf } from "../../compiler/platform.js";
import { namesIn } from "../../compiler/specifier.js";
import { typeNamed } from "../../compiler/symbols.js";
import { typeParameterNamesOf } from "../../compiler/syntax/declarations.js";
import { isCallable, primitiveOf } from "../../compiler/types.js";
import { type Checker, ts } from "../../compiler/typescript.js";
import { patternScopeOf, verdictOn } from "../../constraints/constraint.js";
import { TypeList } from "../../constraints/list.js";
import { parsePatterns, patternProblemIn, patternsOf } from "../../constraints/patterns/parse.js";
import { namePatternsIn } from "../../constraints/patterns/pattern.js";
import { matchersFor } from "../../constraints/patterns/resolve.js";
import type { Context } from "../../constraints/verdicts/verdict.js";
import { type Site, toPolicy } from "../../policy/model.js";
import { SettingsError } from "../../policy/settings-error.js";
import { verifyPolicy } from "../../policy/verify.js";

/** The constituents of a site's type that a list of patterns does not allow. */
export function unlistedAt(context: Context, site: Site, texts: readonly string[]): ts.Type[] {
  const allow = patternsOf(texts);
  const matchers = { allow: matchersFor(patternScopeOf(context, site.use), allow), deny: [] };
  const constraint = new TypeList({ allow, deny: [] }, false, matchers);
  return distinct(verdictOn(context, { ...site, constraint }).faults.map(({ type }) => type));
}

/** Ways to write a type as a pattern, the closest first. */
function spellingsOf(checker: Checker, type: ts.Type): string[] {
  const printed = checker.typeToString(
    checker.getBaseTypeOfLiteralType(type),
    undefined,
    ts.TypeFormatFlags.NoTruncation,
  );
  const symbol = type.aliasSymbol ?? type.getSymbol();
  const arity = Math.max(
    0,
    ...(symbol?.getDeclarations() ?? []).map((each) => typeParameterNamesOf(each).length),
  );
  const name = symbol && !symbol.getName().startsWith("__") ? symbol.getName() : undefined;
  return [
    isCallable(type) && !type.aliasSymbol ? "function" : printed,
    ...toList(name && (arity > 0 ? `${name}<${Array<string>(arity).fill("*").join(", ")}>` : name)),
    ...(familyOf(checker, type) === "array" ? ["*[]"] : []),
    ...["enum", "branded", "function", "class", "object"],
    ...toList(primitiveOf(type)),
  ];
}

/** Whether a text would be accepted in the settings, and would mean the same at every site. */
function isUsable(context: Context, site: Site, text: string): boolean {
  if (patternProblemIn(text) !== undefined) return false;
  const { policy, container } = site.use.requirement.inherited?.root ?? site.use.requirement;
  const isParameter = (name: string): boolean =>
    typeParameterNamesOf(container).includes(name) ||
    ((typeNamed(context.checker, name, site.node)?.flags ?? 0) & ts.SymbolFlags.TypeParameter) !== 0;
  if (namePatternsIn(parsePatterns(text)).some(({ specifier }) => namesIn(specifier).some(isParameter)))
    return false;
  try {
    verifyPolicy(context, toPolicy(policy.name, { ...policy.settings, allow: text }));
    return true;
  } catch (error) {
    if (error instanceof SettingsError) return false;
    throw error;
  }
}

/** The closest pattern that admits a type at a site. */
export function patternFor(context: Context, site: Site, type: ts.Type): string {
  const alone = { ...site, type, isPack: false, open: undefined };
  const admits = (text: string): boolean =>
    isUsable(context, site, text) && unlistedAt(context, alone, [text]).length === 0;
  return spellingsOf(context.checker, type).find(admits) ?? "*";
}
