import ts from "typescript";
import { memoize, remember } from "../collections.js";
import { isProjectFile, isStandardLibrary } from "../program/origin.js";
import { declaresType, definitionOf, hasModifier, holderOf, nameOf } from "../syntax/declarations.js";
import { lastNameOf, rootOf } from "../syntax/expressions.js";
import { calledNameOf, type Invocation, isInvocation, receiverOf } from "../syntax/invocations.js";
import { instantiatedNameOf, instantiationsIn } from "../syntax/type-outline.js";
import { valueOutlineOf } from "../syntax/value-outline.js";
import { hostsOf, type SiteNode } from "./hosts.js";

/** How a name is used: `f()` or `module.f()`; `object.f()`; `F<T>`, in the project or in libraries too. */
export type Usage = "call" | "method" | "projectType" | "type";

export interface Lead {
  name: string;
  usage: Usage;
  /** The one file in which the name has this meaning, if it is not exported. */
  file?: ts.SourceFile;
}

type Table = Map<string, Set<Usage>>;

const isType = (usage: Usage): boolean => usage === "type" || usage === "projectType";

function isMember(declaration: ts.Node): boolean {
  return (
    ts.isClassElement(declaration) || ts.isTypeElement(declaration) || ts.isObjectLiteralElement(declaration)
  );
}

function isVisibleElsewhere(declaration: ts.Node, file: ts.SourceFile): boolean {
  if (isMember(declaration) || ts.isExportSpecifier(declaration) || ts.isExportAssignment(declaration))
    return true;
  if (hasModifier(declaration as ts.Declaration, ts.ModifierFlags.Export)) return true;
  const isImport = ts.isImportSpecifier(declaration) || ts.isImportClause(declaration);
  const isAmbient =
    file.isDeclarationFile || hasModifier(declaration as ts.Declaration, ts.ModifierFlags.Ambient);
  const mayBeGlobal =
    isAmbient || !ts.isExternalModule(file) || ts.findAncestor(declaration, ts.isModuleBlock) !== undefined;
  return !isImport && mayBeGlobal && !ts.findAncestor(declaration.parent, ts.isFunctionLike);
}

/** The leads by which a declaration can be reached. */
export function leadsTo(declaration: ts.Node, typeUsage?: Usage): Lead[] {
  const name = nameOf(declaration);
  if (name === undefined) return [];
  const source = declaration.getSourceFile();
  const file = isVisibleElsewhere(declaration, source) ? undefined : source;
  const lead: Lead = { name, usage: isMember(declaration) ? "method" : "call", file };
  return typeUsage && !isMember(declaration) ? [lead, { name, usage: typeUsage, file }] : [lead];
}

function isCalledAs(invocation: Invocation, usage: Usage, file: ts.SourceFile): boolean {
  const receiver = receiverOf(invocation);
  if (usage === "method") return receiver !== undefined;
  const root = receiver && (lastNameOf(rootOf(receiver)) ?? "");
  return (
    usage === "call" &&
    (root === undefined ||
      valueOutlineOf(file).namespaces.has(root) ||
      /^(globalThis|window|self|chrome)$/.test(root))
  );
}

function nodesUsing(file: ts.SourceFile, name: string, usage: Usage): readonly SiteNode[] {
  if (!isType(usage))
    return (
      valueOutlineOf(file)
        .invocations.get(name)
        ?.filter((each) => isCalledAs(each, usage, file)) ?? []
    );
  return usage === "type" || isProjectFile(file) ? (instantiationsIn(file).get(name) ?? []) : [];
}

function leadsOnward(file: ts.SourceFile, name: string, usage: Usage, throughHosts: boolean): Lead[] {
  const { renames, defaultName } = valueOutlineOf(file);
  const typeUsage = isType(usage) ? usage : undefined;
  const hosts = throughHosts ? nodesUsing(file, name, usage).flatMap(hostsOf) : [];
  return [
    ...(name === defaultName && usage !== "method" ? [{ name: "default", usage }] : []),
    ...(renames.get(name) ?? []).flatMap((declaration) =>
      leadsTo(declaration, ts.isVariableDeclaration(declaration) && declaration.type ? undefined : typeUsage),
    ),
    ...hosts.flatMap((host) =>
      leadsTo(
        holderOf(host) ?? host,
        declaresType(definitionOf(host)) ? (typeUsage ?? "projectType") : undefined,
      ),
    ),
  ];
}

const onwardLeads = memoize<ts.SourceFile, Map<string, Lead[]>>(() => new Map());

/**
 * The names that may lead to a constraint, found by syntax alone. Only what is written with one of them is
 * ever put to the checker. A name in excess costs time, and cannot cause a report.
 */
export class Names {
  private readonly everywhere: Table = new Map();
  private readonly byFile = new Map<ts.SourceFile, Table>();

  constructor(program: ts.Program, seeds: readonly Lead[], throughHosts = true) {
    const files = program.getSourceFiles().filter((file) => !isStandardLibrary(file));
    const outlines = files.map((file) => ({ file, ...valueOutlineOf(file) }));
    const queue = [...seeds];
    for (const lead of queue) {
      if (!this.add(lead)) continue;
      const { name, usage } = lead;
      const key = `${usage} ${String(throughHosts)} ${name}`;
      const mayUse = ({ file, invocations, renames, defaultName }: (typeof outlines)[number]): boolean =>
        renames.has(name) ||
        defaultName === name ||
        (isType(usage) ? nodesUsing(file, name, usage).length > 0 : invocations.has(name));
      for (const file of lead.file ? [lead.file] : outlines.filter(mayUse).map((outline) => outline.file)) {
        for (const next of remember(onwardLeads(file), key, () =>
          leadsOnward(file, name, usage, throughHosts),
        ))
          queue.push(next);
      }
    }
  }

  private add({ name, usage, file }: Lead): boolean {
    if (this.everywhere.get(name)?.has(usage)) return false;
    const table = file ? remember(this.byFile, file, (): Table => new Map()) : this.everywhere;
    const usages = remember(table, name, () => new Set<Usage>());
    return !usages.has(usage) && Boolean(usages.add(usage));
  }

  private usagesOf(name: string | undefined, file: ts.SourceFile): Usage[] {
    const [global, local] = [this.everywhere.get(name ?? ""), this.byFile.get(file)?.get(name ?? "")];
    return (global ?? local) ? [...(global ?? []), ...(local ?? [])] : [];
  }

  /** `Map.groupBy(…)` or `Array.from(…)`, where the container itself is constrained. */
  isFactoryCall(invocation: Invocation, file: ts.SourceFile): boolean {
    const receiver = receiverOf(invocation);
    return (
      receiver !== undefined &&
      ts.isIdentifier(receiver) &&
      this.usagesOf(receiver.text, file).includes("type")
    );
  }

  mayBeConstrained(node: SiteNode, file: ts.SourceFile): boolean {
    if (!isInvocation(node)) return this.usagesOf(instantiatedNameOf(node), file).some(isType);
    return (
      this.usagesOf(calledNameOf(node), file).some((usage) => isCalledAs(node, usage, file)) ||
      this.isFactoryCall(node, file)
    );
  }

  candidatesIn(file: ts.SourceFile): SiteNode[] {
    const tables = [this.everywhere, this.byFile.get(file) ?? (new Map() as Table)];
    const found = new Set<SiteNode>();
    let constrainsTypes = false;
    for (const table of tables) {
      for (const [name, usages] of table) {
        for (const usage of usages) for (const node of nodesUsing(file, name, usage)) found.add(node);
        constrainsTypes ||= usages.has("type");
      }
    }
    for (const invocations of constrainsTypes ? valueOutlineOf(file).invocations.values() : []) {
      for (const invocation of invocations) if (this.isFactoryCall(invocation, file)) found.add(invocation);
    }
    return [...found].sort((a, b) => a.pos - b.pos || b.end - a.end);
  }
}
