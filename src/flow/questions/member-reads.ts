// The reads of a member anywhere in the project, for a value that has gone out of sight.

import { spend } from "../../budget.js";
import { append, firstDefined, memoize, remember, toList } from "../../collections.js";
import { projectFilesWith } from "../../compiler/origin.js";
import type { Project } from "../../compiler/project.js";
import { keyOf } from "../../compiler/syntax/expressions.js";
import { descendantsSpelling } from "../../compiler/syntax/walk.js";
import { type Checker, ts } from "../../compiler/typescript.js";

export type MemberRead = ts.PropertyAccessExpression | ts.BindingElement;

function readsOfName(file: ts.SourceFile, name: string): MemberRead[] {
  const isIt = (node: ts.Node): node is MemberRead =>
    ts.isBindingElement(node)
      ? keyOf(node.propertyName ?? node.name) === name
      : ts.isPropertyAccessExpression(node) && node.name.text === name;
  return descendantsSpelling(file, name).filter(isIt);
}

/** The reads of one name by the declarations that they mean. Each is put to the checker once, and only when it is needed. */
class ReadsOfName {
  private readonly unresolved: Iterator<MemberRead>;
  private readonly byDeclaration = new Map<ts.Node, { read: MemberRead; symbol: ts.Symbol }[]>();

  constructor(
    private readonly project: Project,
    private readonly name: string,
  ) {
    this.unresolved = projectFilesWith(project.program, name)
      .flatMap((file) => readsOfName(file, name))
      .values();
  }

  private resolveNext(): boolean {
    const { checker } = this.project;
    const next = this.unresolved.next();
    if (next.done) return false;
    const read = next.value;
    const symbol = ts.isBindingElement(read)
      ? checker.getTypeAtLocation(read.parent).getProperty(this.name)
      : checker.getSymbolAtLocation(read);
    for (const declaration of symbol?.getDeclarations() ?? [])
      if (symbol) append(this.byDeclaration, declaration, { read, symbol });
    return true;
  }

  *of(declaration: ts.Node): Generator<{ read: MemberRead; symbol: ts.Symbol }> {
    for (let index = 0; ; index++) {
      while (!this.byDeclaration.get(declaration)?.[index]) if (!this.resolveNext()) return;
      spend();
      yield* toList(this.byDeclaration.get(declaration)?.[index]);
    }
  }
}

const known = memoize<Checker, Map<string, ReadsOfName>>(() => new Map());

/** The first answer among the project's reads of a member. `isExact` leaves out what a mapped type derived it from. */
export function firstAmongReads<Answer>(
  project: Project,
  member: ts.Symbol,
  isExact: boolean,
  ask: (read: MemberRead) => Answer | undefined,
): Answer | undefined {
  const name = member.getName();
  const reads = remember(known(project.checker), name, () => new ReadsOfName(project, name));
  return firstDefined(member.getDeclarations() ?? [], (declaration) =>
    firstDefined(reads.of(declaration), ({ read, symbol }) =>
      !isExact || symbol === member ? ask(read) : undefined,
    ),
  );
}
