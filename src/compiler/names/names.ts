import { isProjectFile } from "../origin.js";
import { initializerOf } from "../symbols.js";
import { hasModifier, holderOf, nameOf } from "../syntax/declarations.js";
import { isAccess, rootOf, unwrap } from "../syntax/expressions.js";
import { enclosingFunction } from "../syntax/functions.js";
import { calledNameOf, type Invocation, receiverOf, UNNAMED_CALLEE } from "../syntax/invocations.js";
import { exportsNothing, mayBeModule } from "../syntax/modules.js";
import { bindingOf } from "../syntax/scopes.js";
import { type FileText, ts } from "../typescript.js";
import { defaultExportNames } from "./default-exports.js";
import { renamesSpelledIn } from "./spelled-renames.js";

/** How a name is used: `f()` or `module.f()`; `object.f()`; `F<T>`; for what makes a container. */
export type Role = "function" | "member" | "type" | "made";

/** A name by which code may use a constrained declaration. */
export interface Name {
  text: string;
  role: Role;
  /** The one file in which the name has this meaning, if it is not exported. */
  file?: ts.SourceFile;

  /** For a type: whether libraries can name it. */
  inLibraries?: boolean;
}

function isMember(declaration: ts.Node): boolean {
  return (
    ts.isClassElement(declaration) || ts.isTypeElement(declaration) || ts.isObjectLiteralElement(declaration)
  );
}

function isVisibleElsewhere(declaration: ts.Node, file: ts.SourceFile): boolean {
  if (isMember(declaration) || ts.isExportSpecifier(declaration)) return true;
  if (hasModifier(declaration as ts.Declaration, ts.ModifierFlags.Export)) return true;
  const isImport =
    ts.isImportSpecifier(declaration) ||
    ts.isImportClause(declaration) ||
    ts.isImportEqualsDeclaration(declaration);
  const isAmbient =
    file.isDeclarationFile || hasModifier(declaration as ts.Declaration, ts.ModifierFlags.Ambient);
  const mayBeGlobal =
    isAmbient || !ts.isExternalModule(file) || ts.findAncestor(declaration, ts.isModuleBlock) !== undefined;
  return !isImport && mayBeGlobal && !ts.findAncestor(declaration.parent, ts.isFunctionLike);
}

function defaultNamesOf(declaration: ts.Node): string[] {
  return defaultExportNames(
    declaration.getSourceFile(),
    ts.findAncestor(declaration, ts.isModuleDeclaration)?.name.text,
  );
}

/** The names by which a declaration can be used. */
export function namesOf(declaration: ts.Node, { isType = false } = {}): Name[] {
  const text = ts.isIndexSignatureDeclaration(declaration) ? "[]" : nameOf(declaration);
  if (text === undefined) return [];
  const source = declaration.getSourceFile();
  if (isMember(declaration) || ts.isParameterPropertyDeclaration(declaration, declaration.parent))
    return [{ text, role: "member", file: exportsNothing(source) ? source : undefined }];
  const file = text === "default" || isVisibleElsewhere(declaration, source) ? undefined : source;
  // A declaration file or a `declare module` may add to what others declare.
  const inLibraries =
    source.isDeclarationFile ||
    !isProjectFile(source) ||
    ts.findAncestor(declaration, ts.isModuleDeclaration) !== undefined;
  return (text === "default" ? defaultNamesOf(declaration) : [text]).flatMap((each): Name[] => [
    { text: each, role: "function", file },
    ...(isType ? [{ text: each, role: "type" as const, file, inLibraries }] : []),
  ]);
}

/** The name that a call is written with, in its own file. */
export function nameCalledBy(call: Invocation): Name {
  return {
    text: calledNameOf(call) ?? UNNAMED_CALLEE,
    role: receiverOf(call) ? "member" : "function",
    file: call.getSourceFile(),
  };
}

/** Whether a callee, or a function that is passed on, is written as a name of its role can be. */
export function isWrittenAs(reference: ts.Node, name: Name): boolean {
  const { role } = name;
  const receiver = isAccess(reference) ? reference.expression : undefined;
  if (role === "member") return receiver !== undefined;
  const root = receiver && rootOf(receiver);
  return role === "function" && (!root || (ts.isIdentifier(root) && mayBeModule(root)));
}

/** A method gets another name only by being read from its object, which an import or export may do too. */
function readsMember(renaming: ts.Node): boolean {
  const { initializer, type } = renaming as Partial<ts.VariableDeclaration>;
  const source = initializer ?? (type && ts.isTypeReferenceNode(type) ? type.typeName : type);

  return source ? /[.[]/.test(source.getText()) : !ts.isShorthandPropertyAssignment(renaming);
}

/** A variable of a function that merely shares a name with something of another file is not that thing. */
function readsLocal(renaming: ts.Node): boolean {
  const source = initializerOf(renaming);
  const binding = source && bindingOf(unwrap(source));
  return binding !== undefined && enclosingFunction(binding) !== undefined;
}

/** The other names that a declaration gives to what a name stands for. */
export function namesGivenBy(renaming: ts.Node, { text, role, file, inLibraries }: Name): Name[] {
  if (role === "member" ? !readsMember(renaming) : !file && readsLocal(renaming)) return [];
  const isType = role === "type" && !(ts.isVariableDeclaration(renaming) && renaming.type);
  const isDefaultExport =
    ts.isStatement(renaming) &&
    nameOf(renaming) === text &&
    hasModifier(renaming as ts.DeclarationStatement, ts.ModifierFlags.Default);
  if (!isDefaultExport) return namesOf(holderOf(renaming) ?? renaming, { isType });
  return role === "member" ? [] : defaultNamesOf(renaming).map((each) => ({ text: each, role, inLibraries }));
}

/** At least what `namesGivenBy` gives for a library's renamings, from its text. An import's name is followed within the file. */
export function namesSpelledIn(file: FileText, { text, role }: Name): Name[] {
  const names: Name[] = [];
  const olds = new Set([text]);
  const hasImport = renamesSpelledIn(file)
    .get(text)
    ?.some(({ isImport }) => isImport);
  for (const old of olds)
    for (const { text: given, isImport, isVariable, isBare } of renamesSpelledIn(file).get(old) ?? []) {
      if (role === "member" && isBare && old === text && !hasImport) continue;
      if (isImport) olds.add(given);
      else names.push({ text: given, role: "function" });
      if (role === "type" && !isVariable) names.push({ text: given, role, inLibraries: true });
    }
  return names;
}
