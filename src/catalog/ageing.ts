import { groupBy } from "../collections.js";
import { filesWhere, installedMajorOf, installedPackageOf } from "../compiler/origin.js";
import type { Project } from "../compiler/project.js";
import { declarationsMatching, namesIn } from "../compiler/specifier.js";
import { nameOf, typeParameterNamesOf } from "../compiler/syntax/declarations.js";
import { keyOf } from "../compiler/syntax/expressions.js";
import { hasDescendant } from "../compiler/syntax/walk.js";
import { ts } from "../compiler/typescript.js";
import { IMPLICIT_SLOTS } from "../constraints/slots.js";
import { subjectsOf } from "../policy/matching.js";
import { slotNamesOf } from "../policy/slot-names.js";
import { type CatalogEntry, policiesOf } from "./entry.js";

/** Whether a package writes a name that no declaration lists: a callback's parameter, or the key of a mapped type. */
function isWrittenIn({ program }: Project, packageName: string | undefined, name: string): boolean {
  const isIt = (node: ts.Node): boolean =>
    ts.isParameter(node) ? nameOf(node) === name : ts.isLiteralTypeNode(node) && keyOf(node.literal) === name;
  return filesWhere(
    program,
    (file) => installedPackageOf(file)?.replace(/^@types\//, "") === packageName && file.text.includes(name),
  ).some((file) => hasDescendant(file, isIt));
}

/** For each of an entry's policies, the containers, members and parameters that it names, and whether the program has each. */
export function namesFoundFor(project: Project, entry: CatalogEntry): Map<string, boolean>[] {
  return policiesOf(entry).map((policy) => {
    const found = new Map<string, boolean>();

    for (const target of policy.targets.filter(
      ({ container }) => typeof container === "object" && container.from === "package",
    )) {
      const { containers, declarations } = subjectsOf(project, { ...policy, targets: [target] });
      const packageName =
        typeof target.container === "object" && "package" in target.container
          ? target.container.package
          : undefined;
      const note = (kind: string, name: string, isFound: boolean): unknown =>
        found.set(
          `${kind} ${name}`,
          isFound || found.get(`${kind} ${name}`) === true || isWrittenIn(project, packageName, name),
        );
      const isDeclared = declarationsMatching(project.program, target.container).length > 0;
      note("container", namesIn(target.container).join(), isDeclared);
      if (target.member !== undefined) note("member", target.member, containers.length > 0);
      const known = [
        ...IMPLICIT_SLOTS,
        ...declarations.flatMap((each) => slotNamesOf(project.checker, each)),
        ...containers.flatMap(typeParameterNamesOf),
      ];
      for (const { name } of policy.slots) note("parameter", name, known.includes(name) || /^\d/.test(name));
    }
    return found;
  });
}

/** What to say if a library is newer than was tried, and one of its entry's policies matches nothing in it. */
export function ageingOf(project: Project, entry: CatalogEntry): string | undefined {
  const { packages: [name] = [], tried = Infinity } = entry;
  const file = project.program
    .getSourceFiles()
    .find((each) => name !== undefined && installedPackageOf(each) === name);
  const installed = (file && installedMajorOf(file)) ?? 0;
  const isVoid = (names: Map<string, boolean>): boolean =>
    [...groupBy([...names], ([key]) => key.split(" ")[0]).values()].some(
      (ofKind) => !ofKind.some(([, isFound]) => isFound),
    );
  return installed > tried && namesFoundFor(project, entry).some(isVoid)
    ? `${name ?? ""} ${String(installed)} is newer than the ${String(tried)} that the built-in policy ${JSON.stringify(entry.name)} was tried with, and a part of that policy matches nothing in it.`
    : undefined;
}
