// What `doctor` says of a policy that is sound, and may still not do what its author meant.

import path from "node:path";
import { distinct, memoize, toList } from "../../collections.js";
import { fileAndLineOf } from "../../compiler/locations.js";
import { foldersUpFrom, projectFilesOf, readJsonField } from "../../compiler/origin.js";
import type { Project } from "../../compiler/project.js";
import { namesIn } from "../../compiler/specifier.js";
import { typeNamed } from "../../compiler/symbols.js";
import { declarationsIn, hasModifier, nameOf } from "../../compiler/syntax/declarations.js";
import { lastNameOf } from "../../compiler/syntax/expressions.js";
import { descendants, walk } from "../../compiler/syntax/walk.js";
import { type Program, ts } from "../../compiler/typescript.js";
import { fitsMember, isRegExp } from "../../constraints/member-names.js";
import { isTable } from "../../constraints/schemas.js";
import { BUILT_IN_NAMES } from "../../engine/resolved-policies.js";
import { NAMESPACE } from "../../manifest.js";
import { namePatternsOf } from "../../policy/debug.js";
import type { Settings } from "../../policy/settings.js";
import { taggedPolicies } from "../../policy/tags/policies.js";
import { code, listOf, nearMiss } from "../../wording.js";
import type { ConfigSource } from "./config/source.js";

/** The names of the members that the project's code declares, writes or reads. */
export const memberNamesIn = memoize((program: Program): Set<string> => {
  const names = new Set<string>();
  for (const file of projectFilesOf(program))
    walk(file, (node) => {
      const isMember =
        ts.isClassElement(node) ||
        ts.isTypeElement(node) ||
        ts.isObjectLiteralElement(node) ||
        ts.isBindingElement(node) ||
        (ts.isParameter(node) && ts.isParameterPropertyDeclaration(node, node.parent));
      const name = isMember ? nameOf(node) : ts.isIdentifier(node) ? undefined : lastNameOf(node);
      if (name !== undefined) names.add(name);
      return true;
    });
  return names;
});

/** What to say of a name in `lacks` or `has` that no member fits. */
export function noteOnMemberName(
  key: string,
  wanted: string,
  known: ReadonlySet<string>,
): string | undefined {
  if (/^\[?Symbol\./.test(wanted) || [...known].some((name) => fitsMember(name, wanted))) return undefined;
  const stem = (isRegExp(wanted) ? wanted.slice(1, wanted.lastIndexOf("/")) : wanted).replace(/[*^$]/g, "");
  // `pasword*` may be a slip for the start of `passwordHash`.
  const byPart = (): string | undefined =>
    [...known].find((name) =>
      [-1, 0, 1]
        .flatMap((more) => [name.slice(0, stem.length + more), name.slice(-stem.length - more)])
        .some((part) => nearMiss(stem, [part]) !== undefined),
    );
  const meant = nearMiss(stem, known) ?? (stem === wanted ? undefined : byPart());
  return `"${key}" names ${code(wanted)}, which nothing in the project has.${meant === undefined ? "" : ` Did you mean ${code(meant)}?`}`;
}

function policyIn({ settings }: ConfigSource["entries"][number], name: string): unknown {
  return (settings?.[NAMESPACE] as Settings | undefined)?.policies?.[name];
}

export function isOptionalIn({ entries }: ConfigSource, name: string): boolean {
  return entries
    .map((entry) => policyIn(entry, name))
    .some((policy) => isTable(policy) && policy.optional === true);
}

/** Entries for different files do not meet. Whether two globs overlap cannot be told, so only the same one counts. */
function mayOverlap(a: unknown, b: unknown): boolean {
  const [first, second] = [a, b].map((entry) => toList((entry as { files?: unknown[] }).files).flat());
  return !first?.length || !second?.length || first.some((glob) => second.includes(glob));
}

/** How the entries of a config replace a policy, or parts of it, that an earlier one or the plugin has defined. */
export function notesOnReplacing({ entries }: ConfigSource, name: string): string[] {
  const defining = entries.flatMap((entry) => {
    const policy = policyIn(entry, name);
    return isTable(policy) || policy === true ? [{ entry, policy: isTable(policy) ? policy : {} }] : [];
  });
  const isWhole = (policy: Record<string, unknown>): boolean =>
    (policy.container ?? policy.forbid) !== undefined;
  const notes = defining.flatMap(({ entry, policy }, index) =>
    defining.slice(0, index).flatMap(({ entry: other, policy: earlier }) => {
      if (!isWhole(earlier) || !mayOverlap(entry, other)) return [];
      if (Object.keys(policy).length === 0)
        return BUILT_IN_NAMES.includes(name)
          ? "A later config replaces an earlier one's policy of this name with the built-in one."
          : [];
      const keys = Object.keys(earlier);
      const changed = keys.filter(
        (key) => key in policy && JSON.stringify(policy[key]) !== JSON.stringify(earlier[key]),
      );
      const kept = isWhole(policy) ? keys.filter((key) => !(key in policy)) : [];
      const quoted = (list: readonly string[]): string => listOf(list.map((key) => JSON.stringify(key)));
      return changed.length === 0
        ? []
        : `A later config replaces the ${quoted(changed)} of an earlier one's policy of this name${kept.length > 0 ? `, and keeps its ${quoted(kept)}` : ""}.`;
    }),
  );
  const isOwn = BUILT_IN_NAMES.includes(name) && defining.some(({ policy }) => isWhole(policy));
  return distinct([...(isOwn ? ["It replaces the built-in policy of this name."] : []), ...notes]);
}

function isPublished(program: Program, file: ts.SourceFile): boolean {
  const { declaration, composite } = program.getCompilerOptions();
  const isPrivate = foldersUpFrom(path.dirname(file.fileName))
    .map((folder) => path.join(folder, "package.json"))
    .filter((each) => ts.sys.fileExists(each))
    .slice(0, 1)
    .some((each) => readJsonField(each, "private") === true);
  return !file.isDeclarationFile && ((declaration ?? composite ?? false) || !isPrivate);
}

const publishedOf = memoize((program: Program) =>
  memoize((file: ts.SourceFile): ts.SourceFile => {
    const compilerOptions = { stripInternal: program.getCompilerOptions().stripInternal };
    const { outputText } = ts.transpileDeclaration(file.text, { fileName: file.fileName, compilerOptions });
    return ts.createSourceFile("published.d.ts", outputText, ts.ScriptTarget.Latest, true);
  }),
);

/** The compiler drops an import that only a comment needs. The type is still found by its name if the package exports it. */
function isInDeclarations(
  { program, checker }: Project,
  declaration: ts.Declaration,
  tagged: ts.SourceFile,
): boolean {
  const [home, name = ""] = [declaration.getSourceFile(), nameOf(declaration)];
  if (home.isDeclarationFile) return true;
  if (!declarationsIn(publishedOf(program)(home)).has(name)) return false;
  const leadsHome = ({ moduleSpecifier }: ts.ImportDeclaration | ts.ExportDeclaration): boolean =>
    moduleSpecifier !== undefined && checker.getSymbolAtLocation(moduleSpecifier)?.valueDeclaration === home;
  const kept = descendants(publishedOf(program)(tagged), ts.isStringLiteral).map(({ text }) => text);
  return (
    home === tagged ||
    !hasModifier(declaration, ts.ModifierFlags.Export) ||
    tagged.statements
      .filter(ts.isImportDeclaration)
      .some((each) => leadsHome(each) && kept.includes((each.moduleSpecifier as ts.StringLiteral).text)) ||
    projectFilesOf(program).some(({ statements }) =>
      statements.filter(ts.isExportDeclaration).some(leadsHome),
    )
  );
}

/** A tag that names a type which a package's `.d.ts` files lack is ignored by those who install the package. */
export function notesOnPublishing(project: Project & { cwd: string }, target: ts.Node): string[] {
  const { program, checker, cwd } = project;
  const file = target.getSourceFile();
  const names = taggedPolicies(project, target)
    .flatMap(namePatternsOf)
    .flatMap(({ specifier }) => namesIn(specifier));
  if (names.length === 0 || !isPublished(program, file)) return [];
  const outermost = ts.findAncestor(
    target,
    (each) => ts.isVariableDeclaration(each) || ts.isSourceFile(each.parent),
  );
  if (!declarationsIn(publishedOf(program)(file)).has((outermost && nameOf(outermost)) ?? "")) return [];
  return distinct(names).flatMap((name) => {
    const [declaration] = typeNamed(checker, name, target)?.getDeclarations() ?? [];
    return !declaration ||
      ts.isTypeParameterDeclaration(declaration) ||
      ts.isEnumMember(declaration) ||
      isInDeclarations(project, declaration, file)
      ? []
      : `It names ${code(name)} (${fileAndLineOf(declaration, cwd)}), which the published declarations lack, so the package's users ignore the tag. Export that type from the package.`;
  });
}
