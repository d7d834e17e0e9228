// What the frameworks' scripts have in common.

import { memoize } from "../../collections.js";
import { hasModifier, nameOf } from "../../compiler/syntax/declarations.js";
import { boundNames } from "../../compiler/syntax/functions.js";
import { ts } from "../../compiler/typescript.js";
import type { Component, Outline, Script } from "./framework.js";
import { copyOf, join, type MappedText, replaced, type Replacement } from "./mapped-text.js";
import { attributeOf } from "./tags.js";

/** Stands for the markup, and for whatever else the framework does with a value. */
export const UNSEEN = "__markup";
export const DECLARE_UNSEEN = `\n;declare function ${UNSEEN}(...values: unknown[]): any;\n`;

const NAME = /[\p{ID_Start}$_][\p{ID_Continue}$]*/gu;
const ASSIGNED = new RegExp(
  String.raw`(${NAME.source})\s*(?:[-+*/%&|^?]*=(?![=>])|\+\+|--)|(?:\+\+|--)(${NAME.source})`,
  "gu",
);

/** The names in some code, those of members too. */
export const namesIn = (code: string): string[] => code.match(NAME) ?? [];

/** The names that are not after a dot. */
const variablesIn = (code: string): string[] =>
  namesIn(code.replace(/(?<!\.)\.\s*[\p{ID_Continue}$]+/gu, ""));

/** The variables that the markup reads, and those that it may assign to. A store is read as `$name`. */
export const mentionsOf = memoize(({ expressions, targets }: Outline) => ({
  read: new Set(expressions.flatMap(variablesIn).flatMap((name) => [name, name.replace(/^\$/, "")])),
  assigned: new Set([
    ...[...targets, ...expressions.filter((code) => /[\]}]\s*=(?![=>])/.test(code))].flatMap(variablesIn),
    ...expressions.flatMap((code) =>
      [...code.matchAll(ASSIGNED)].map(([, before, after]) => before ?? after),
    ),
  ]),
}));

function valuesDeclaredBy(statement: ts.Statement): ts.Identifier[] {
  if (ts.isVariableStatement(statement))
    return statement.declarationList.declarations.flatMap(({ name }) => boundNames(name));
  if (
    ts.isFunctionDeclaration(statement) ||
    ts.isClassDeclaration(statement) ||
    ts.isEnumDeclaration(statement)
  )
    return statement.name ? [statement.name] : [];
  const clause = ts.isImportDeclaration(statement) ? statement.importClause : undefined;
  if (!clause || ts.isTypeOnlyImportDeclaration(clause)) return [];
  const { name, namedBindings: named } = clause;
  const parts =
    named && ts.isNamedImports(named) ? named.elements.filter((each) => !each.isTypeOnly) : [named];
  return [name, ...parts.map((each) => each?.name)].filter((each) => each !== undefined);
}

/** The values that the scripts declare at their top level, each with its declaration. */
export const bindingsOf = memoize(
  ({ scripts }: Component): ReadonlyMap<string, ts.Node> =>
    new Map(
      scripts
        .flatMap(({ file }) => file.statements.flatMap(valuesDeclaredBy))
        .map((name) => [name.text, name.parent]),
    ),
);

export const isAssignable = (declaration: ts.Node): boolean =>
  (ts.isVariableDeclaration(declaration) || ts.isBindingElement(declaration)) &&
  (ts.getCombinedNodeFlags(declaration) & ts.NodeFlags.Const) === 0;

/** Code that lets the bindings which the markup mentions escape, since it may do anything with them. */
export function escapesOf(component: Component, bindings = bindingsOf(component)): string {
  const { read, assigned } = mentionsOf(component);
  const names = [...bindings.keys()].filter((name) => read.has(name));
  const assignments = [...bindings]
    .filter(([name, declaration]) => assigned.has(name) && isAssignable(declaration))
    .map(([name]) => ` ${name} = ${UNSEEN}();`);
  return names.length > 0
    ? `\n;${UNSEEN}(() => { ${UNSEEN}(${names.join(", ")});${assignments.join("")} });\n`
    : "\n;";
}

export const isDefaultExport = (statement: ts.Statement): boolean =>
  ts.isExportAssignment(statement) ||
  hasModifier(statement as ts.DeclarationStatement, ts.ModifierFlags.Default);

/** The same for a component that is a class, whose markup sees its members. */
export function escapesOfClass({ scripts, expressions }: Component): string {
  const declaration = scripts.flatMap(({ file }) => file.statements).find(isDefaultExport);
  if (!declaration || !ts.isClassDeclaration(declaration) || !declaration.name) return "";
  const mentioned = new Set(expressions.flatMap(namesIn));
  const members = declaration.members
    .flatMap((each) => nameOf(each) ?? [])
    .filter((name) => mentioned.has(name));
  return `\n;${UNSEEN}((self: ${declaration.name.text}) => ${UNSEEN}(${members.map((name) => `self["${name}"]`).join(", ")}));`;
}

const staysOutside = (statement: ts.Statement): boolean =>
  ts.isImportDeclaration(statement) ||
  ts.isImportEqualsDeclaration(statement) ||
  ts.isExportDeclaration(statement) ||
  hasModifier(statement as ts.DeclarationStatement, ts.ModifierFlags.Ambient) ||
  ((ts.isInterfaceDeclaration(statement) || ts.isTypeAliasDeclaration(statement)) &&
    hasModifier(statement, ts.ModifierFlags.Export));

interface ScriptParts {
  replacements?: readonly Replacement[];
  /** Generated code that sees the script's bindings. */
  after?: string;
  /** The attribute that holds its type parameters. Only the script of an instance has one. */
  generics?: string;
}

/** Whether a script declares a name again that another script of the component has. */
function shadowsAnother({ scripts }: Component, script: Script): boolean {
  const namesOf = (statements: readonly ts.Statement[]): string[] =>
    statements.flatMap(valuesDeclaredBy).map(({ text }) => text);
  const outer = new Set(scripts.flatMap((each) => (each === script ? [] : namesOf(each.file.statements))));
  return namesOf(script.file.statements.filter((each) => !staysOutside(each))).some((name) =>
    outer.has(name),
  );
}

/** A script's text for the compiler. That of an instance becomes a function's body if it is generic, or needs a scope of its own. */
export function textOfScript(
  component: Component,
  script: Script,
  { replacements = [], after = "\n;", generics }: ScriptParts = {},
): MappedText {
  const { source } = component;
  const copy = copyOf(source, script);
  const parameters = script.attributes.find(({ name }) => name === generics)?.value;
  const isGeneric = parameters !== undefined && source.slice(parameters.start, parameters.end).trim() !== "";
  if (!isGeneric && (generics === undefined || !shadowsAnother(component, script)))
    return join([replaced(copy, replacements), after]);
  const outside = script.file.statements.filter(staysOutside);
  const modifiers = script.file.statements
    .filter((each) => !staysOutside(each))
    .flatMap((each) => (ts.canHaveModifiers(each) ? (ts.getModifiers(each) ?? []) : []))
    .filter(({ kind }) => kind === ts.SyntaxKind.ExportKeyword);
  const removals = [...outside, ...modifiers].map((each) => ({
    start: each.getStart(),
    end: each.end,
    text: ts.isModifier(each) ? "" : ";",
  }));
  return join([
    ...outside.flatMap((each) => [replaced(copy, [], { start: each.getStart(), end: each.end }), "\n"]),
    ";async function __component",
    ...(isGeneric ? ["<", copyOf(source, parameters), ">"] : []),
    "() {\n",
    replaced(copy, [...replacements, ...removals]),
    `${after}}\n`,
  ]);
}

/** The module that a `<script src>` names, as a string literal. One on another site is none. */
export function externalModuleOf({ source }: Component, script: Script): string | undefined {
  const name = attributeOf(source, script, "src");
  return name && !/^(\w+:|\/)/.test(name) ? JSON.stringify(name.replace(/\.ts(x?)$/, ".js$1")) : undefined;
}
