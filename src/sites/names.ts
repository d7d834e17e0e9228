import { remember } from "../collections.js";
import { ts } from "../compiler.js";
import { isStandardLibrary } from "../program/origin.js";
import { nameOf } from "../syntax/declarations.js";
import { calledNameOf, type Invocation, isInvocation, receiverOf } from "../syntax/invocations.js";
import { instantiatedNameOf } from "../syntax/type-outline.js";
import { type ValueOutline, valueOutlineOf } from "../syntax/value-outline.js";
import type { SiteNode } from "./hosts.js";
import { isCalledAs, isTypeUsage, type Lead, nodesUsing, renamesIn, type Usage } from "./leads.js";

type Table = Map<string, Set<Usage>>;

/**
 * The names that may lead to a constraint. Only what is written with one of them is ever put to the checker.
 * A name in excess costs time, and cannot cause a report.
 */
export class Names {
  private readonly everywhere: Table = new Map();
  private readonly byFile = new Map<ts.SourceFile, Table>();
  private readonly outlines: {
    file: ts.SourceFile;
    outline: ValueOutline;
    defaultName: string | undefined;
  }[];

  constructor(program: ts.Program) {
    this.outlines = program
      .getSourceFiles()
      .filter((file) => !isStandardLibrary(file))
      .map((file) => {
        const outline = valueOutlineOf(file);
        return { file, outline, defaultName: outline.defaultExport && nameOf(outline.defaultExport) };
      });
  }

  /** Adds leads and all that they are renamed to. Returns each new one with a file that may use it. */
  add(leads: readonly Lead[]): [lead: Lead, file: ts.SourceFile][] {
    const uses: [Lead, ts.SourceFile][] = [];
    const queue = [...leads];
    for (const lead of queue) {
      for (const file of this.insert(lead) ? this.filesWith(lead) : []) {
        queue.push(...renamesIn(file, lead));
        uses.push([lead, file]);
      }
    }
    return uses;
  }

  private filesWith(lead: Lead): ts.SourceFile[] {
    const { name } = lead;
    if (lead.file) return [lead.file];
    const isType = isTypeUsage(lead.usage);
    return this.outlines
      .filter(
        ({ file, outline, defaultName }) =>
          outline.renames.has(name) ||
          defaultName === name ||
          (isType ? nodesUsing(file, lead).length > 0 : outline.invocations.has(name)),
      )
      .map(({ file }) => file);
  }

  private insert({ name, usage, file }: Lead): boolean {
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
    if (!receiver || !ts.isIdentifier(receiver) || valueOutlineOf(file).namespaces.has(receiver.text))
      return false;
    return this.everywhere.get(receiver.text)?.has("type") ?? false;
  }

  mayBeConstrained(node: SiteNode, file: ts.SourceFile): boolean {
    if (!isInvocation(node)) return this.usagesOf(instantiatedNameOf(node), file).some(isTypeUsage);
    return (
      this.usagesOf(calledNameOf(node), file).some((usage) => isCalledAs(node, usage, file)) ||
      this.isFactoryCall(node, file)
    );
  }

  candidatesIn(file: ts.SourceFile): SiteNode[] {
    const { invocations } = valueOutlineOf(file);
    const found = new Set<SiteNode>();
    let constrainsTypes = false;
    for (const table of [this.everywhere, this.byFile.get(file) ?? []]) {
      for (const [name, usages] of table) {
        for (const usage of usages) {
          if (isTypeUsage(usage) || invocations.has(name))
            for (const node of nodesUsing(file, { name, usage })) found.add(node);
        }
        constrainsTypes ||= usages.has("type");
      }
    }
    for (const group of constrainsTypes ? invocations.values() : []) {
      for (const invocation of group) if (this.isFactoryCall(invocation, file)) found.add(invocation);
    }
    return [...found].sort((a, b) => a.pos - b.pos || b.end - a.end);
  }
}
