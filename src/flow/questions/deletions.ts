import { memoize } from "../../collections.js";
import { projectFilesWith } from "../../compiler/origin.js";
import { type Path, typesAt } from "../../compiler/paths.js";
import type { Project } from "../../compiler/project.js";
import { declarationsOf } from "../../compiler/symbols.js";
import { unwrap } from "../../compiler/syntax/expressions.js";
import { descendantsSpelling } from "../../compiler/syntax/walk.js";
import { isOptional, nonNullishConstituentsOf } from "../../compiler/types.js";
import { type Checker, ts } from "../../compiler/typescript.js";

const deletionsIn = memoize((file: ts.SourceFile) =>
  descendantsSpelling(file, "delete")
    .filter(ts.isDeleteExpression)
    .map(({ expression }) => unwrap(expression))
    .filter(ts.isPropertyAccessExpression),
);

/** The members that a path leads through. */
export function membersAlong(checker: Checker, root: ts.Type, path: Path): ts.Symbol[] {
  return path.flatMap((step, index) =>
    step.kind === "property"
      ? typesAt(checker, root, path.slice(0, index))
          .flatMap((type) => nonNullishConstituentsOf(checker, type))
          .flatMap((type) => type.getProperty(step.name) ?? [])
      : [],
  );
}

/** Whether the project takes an optional member out somewhere, as `delete this.cache` does before an object is stored. */
export function isDeletedSomewhere({ program, checker }: Project, member: ts.Symbol): boolean {
  const deletesIt = (access: ts.PropertyAccessExpression): boolean =>
    access.name.text === member.getName() &&
    declarationsOf(checker, access).some((each) => member.getDeclarations()?.includes(each));
  return (
    isOptional(member) &&
    projectFilesWith(program, "delete").some((file) => deletionsIn(file).some(deletesIt))
  );
}
