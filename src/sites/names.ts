import { append, remember } from "../collections.js";
import { ts } from "../compiler.js";
import { calledNameOf, type Invocation, isInvocation, receiverOf } from "../syntax/invocations.js";
import { importedNamesIn } from "../syntax/modules.js";
import { instantiatedNameOf } from "../syntax/type-outline.js";
import { valueOutlineOf } from "../syntax/value-outline.js";
import type { SiteNode } from "./hosts.js";
import { isCalledAs, isTypeUsage, keyOf, type Lead, nodesUsing, renamesIn, type Usage } from "./leads.js";
import { Occurrences } from "./occurrences.js";

type Use = [lead: Lead, file: ts.SourceFile];
type Table = Map<string, Set<Usage>>;

/**
 * The names that may lead to a constraint. Only what is written with one of them is ever put to the checker.
 * A name in excess costs time, and cannot cause a report.
 */
export class Names {
  private readonly everywhere: Table = new Map();
  private readonly byFile = new Map<ts.SourceFile, Table>();
  private readonly followed = new Map<ts.SourceFile | undefined, Set<string>>();
  private readonly leadsByFile = new Map<ts.SourceFile, Lead[]>();
  /** The files that may name a constrained type, and so may call a factory of it. */
  private readonly namingTypes = new Set<ts.SourceFile>();
  readonly occurrences: Occurrences;

  constructor(program: ts.Program) {
    this.occurrences = new Occurrences(program);
  }

  /** Adds leads and all that they are renamed to. Returns each new one with a file that may use it. */
  add(leads: readonly Lead[]): Use[] {
    const { occurrences } = this;
    const generations: Use[][] = [];
    for (let next = leads; next.length > 0;) {
      const added = next.filter((lead) => this.insert(lead));
      occurrences.searchFor(added);
      const uses = added.flatMap((lead) => occurrences.filesUsing(lead).map((file): Use => [lead, file]));
      for (const [lead, file] of uses) append(this.leadsByFile, file, lead);
      const types = added.filter(({ usage, file }) => usage === "type" && !file);
      for (const files of new Set(types.map((lead) => occurrences.filesSpelling(lead))))
        for (const file of files) this.namingTypes.add(file);
      generations.push(uses);
      next = uses.flatMap(([lead, file]) => renamesIn(file, lead));
    }
    return generations.flat();
  }

  /** Whether the lead is new. */
  private insert(lead: Lead): boolean {
    const { name, usage, file } = lead;
    const followed = remember(this.followed, file, () => new Set<string>());
    if (followed.has(keyOf(lead))) return false;
    followed.add(keyOf(lead));
    const table = file ? remember(this.byFile, file, (): Table => new Map()) : this.everywhere;
    remember(table, name, () => new Set<Usage>()).add(usage);
    return true;
  }

  private usagesOf(name: string | undefined, file: ts.SourceFile): Usage[] {
    const [global, local] = [this.everywhere.get(name ?? ""), this.byFile.get(file)?.get(name ?? "")];
    return (global ?? local) ? [...(global ?? []), ...(local ?? [])] : [];
  }

  /** `Map.groupBy(…)` or `Array.from(…)`, where the container itself is constrained. */
  isFactoryCall(invocation: Invocation, file: ts.SourceFile): boolean {
    const receiver = receiverOf(invocation);
    if (!receiver || !ts.isIdentifier(receiver) || !this.everywhere.get(receiver.text)?.has("type"))
      return false;
    return !importedNamesIn(file).has(receiver.text);
  }

  mayBeConstrained(node: SiteNode, file: ts.SourceFile): boolean {
    if (!isInvocation(node)) return this.usagesOf(instantiatedNameOf(node), file).some(isTypeUsage);
    return (
      this.usagesOf(calledNameOf(node), file).some((usage) => isCalledAs(node, usage)) ||
      this.isFactoryCall(node, file)
    );
  }

  mayBeUsedIn(file: ts.SourceFile): boolean {
    return this.leadsByFile.has(file) || this.namingTypes.has(file);
  }

  candidatesIn(file: ts.SourceFile): SiteNode[] {
    const found = new Set<SiteNode>(this.leadsByFile.get(file)?.flatMap((lead) => nodesUsing(file, lead)));
    for (const group of this.namingTypes.has(file) ? valueOutlineOf(file).invocations.values() : []) {
      for (const invocation of group) if (this.isFactoryCall(invocation, file)) found.add(invocation);
    }
    return [...found].sort((a, b) => a.pos - b.pos || b.end - a.end);
  }
}
