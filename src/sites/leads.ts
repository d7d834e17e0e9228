import { memoize, remember } from "../collections.js";
import { ts } from "../compiler.js";
import { installedPackageOf, isFromPlatform, isProjectFile } from "../program/origin.js";
import { declaresType, definitionOf, hasModifier, holderOf, nameOf } from "../syntax/declarations.js";
import { rootOf } from "../syntax/expressions.js";
import { type Invocation, receiverOf } from "../syntax/invocations.js";
import { mayBeModule } from "../syntax/modules.js";
import { instantiationsIn } from "../syntax/type-outline.js";
import { defaultExportOf } from "../syntax/value-outline.js";
import { invocationsOf, usesOfName } from "../syntax/value-uses.js";
import { type Host, hostsOf, type SiteNode } from "./hosts.js";

/** How a name is used: `f()` or `module.f()`; `object.f()`; `F<T>`, in the project or in libraries too. */
export type Usage = "call" | "method" | "projectType" | "type";

/** Who may use or rename a name: the project; its packages too; or Node's declarations as well. */
export type Reach = "project" | "packages" | "platform";

/** A name that may lead to a constraint. */
export interface Lead {
  name: string;
  usage: Usage;
  /** The one file in which the name has this meaning, if it is not exported. */
  file?: ts.SourceFile;
  reach: Reach;
}

/** What tells apart the leads of one file, or those of none. */
export const keyOf = ({ name, usage, reach }: Lead): string => `${usage} ${reach} ${name}`;

export const isTypeUsage = (usage: Usage): boolean => usage === "type" || usage === "projectType";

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

function reachOf(declaration: ts.Node): Reach {
  const file = declaration.getSourceFile();
  // A declaration file or a `declare module` may add to what others declare.
  const mayAugment =
    file.isDeclarationFile || ts.findAncestor(declaration, ts.isModuleDeclaration) !== undefined;
  if (isProjectFile(file)) return mayAugment ? "platform" : "project";
  return isFromPlatform(file) ? "platform" : "packages";
}

/** A default export has no name, so it goes by whatever an import of its file could end with. */
function defaultExportNames(declaration: ts.Node): string[] {
  const file = declaration.getSourceFile();
  const [base = "", ...folders] = file.fileName.split("/").reverse();
  const ambient = ts.findAncestor(declaration, ts.isModuleDeclaration)?.name.text;
  const modules = [
    base,
    ...(/^(index|main)\./.test(base) ? folders.slice(0, 3) : []),
    installedPackageOf(file),
    ambient,
  ];
  return ["default", ...modules.flatMap((each) => (each === undefined ? [] : defaultExportOf(each)))];
}

/** The leads by which a declaration can be reached. */
export function leadsTo(declaration: ts.Node, typeUsage?: Usage): Lead[] {
  const name = nameOf(declaration);
  if (name === undefined) return [];
  const source = declaration.getSourceFile();
  const reach = reachOf(declaration);
  if (isMember(declaration)) return [{ name, usage: "method", reach }];
  const file = name === "default" || isVisibleElsewhere(declaration, source) ? undefined : source;
  const usages: Usage[] = typeUsage ? ["call", typeUsage] : ["call"];
  return (name === "default" ? defaultExportNames(declaration) : [name]).flatMap((each) =>
    usages.map((usage) => ({ name: each, usage, file, reach })),
  );
}

export function leadsToHost(host: Host, typeUsage: Usage = "type"): Lead[] {
  return leadsTo(holderOf(host) ?? host, declaresType(definitionOf(host)) ? typeUsage : undefined);
}

export function isCalledAs(invocation: Invocation, usage: Usage): boolean {
  const receiver = receiverOf(invocation);
  if (usage === "method") return receiver !== undefined;
  const root = receiver && rootOf(receiver);
  return usage === "call" && (!root || (ts.isIdentifier(root) && mayBeModule(root)));
}

const callsByLead = memoize<ts.SourceFile, Map<string, Invocation[]>>(() => new Map());

export function nodesUsing(file: ts.SourceFile, { name, usage }: Lead): readonly SiteNode[] {
  if (!isTypeUsage(usage)) {
    return remember(callsByLead(file), `${usage} ${name}`, () =>
      invocationsOf(file, name).filter((each) => isCalledAs(each, usage)),
    );
  }
  return usage === "type" || isProjectFile(file) ? (instantiationsIn(file).get(name) ?? []) : [];
}

/** A method gets another name only by being read from its object, which an import or export may do too. */
function readsMember(renaming: ts.Node): boolean {
  const { initializer, type } = renaming as Partial<ts.VariableDeclaration>;
  const source = initializer ?? type;
  return source ? /[.[]/.test(source.getText()) : !ts.isShorthandPropertyAssignment(renaming);
}

/** The other names that a file gives to what a lead names. */
export function renamesIn(file: ts.SourceFile, { name, usage }: Lead): Lead[] {
  const { renames, defaultExport } = usesOfName(file, name);
  const isDefault = defaultExport && usage !== "method";
  const isTyped = (declaration: ts.Node): boolean =>
    ts.isVariableDeclaration(declaration) && declaration.type !== undefined;
  return [
    ...(isDefault
      ? defaultExportNames(defaultExport).map((each) => ({
          name: each,
          usage,
          reach: reachOf(defaultExport),
        }))
      : []),
    ...renames
      .filter((each) => usage !== "method" || readsMember(each))
      .flatMap((each) => leadsTo(each, isTypeUsage(usage) && !isTyped(each) ? usage : undefined)),
  ];
}

const hostsByLead = memoize<ts.SourceFile, Map<string, Host[]>>(() => new Map());

/** The hosts in a file that may inherit from what a lead names. */
export function hostsUsing(file: ts.SourceFile, lead: Lead): readonly Host[] {
  return remember(hostsByLead(file), `${lead.usage} ${lead.name}`, () => [
    ...new Set(nodesUsing(file, lead).flatMap(hostsOf)),
  ]);
}
