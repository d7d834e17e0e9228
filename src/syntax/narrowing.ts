import { ts } from "../compiler.js";
import { isBinary } from "./expressions.js";

/** The classes that `instanceof` tests a value for, in the conditions of the branches that it stands in. */
export function classesTestedFor(value: ts.Expression): ts.Expression[] {
  const classes: ts.Expression[] = [];
  const collect = (test: ts.Expression): void => {
    if (isBinary(test, "&&")) [test.left, test.right].forEach(collect);
    else if (isBinary(test, "instanceof") && test.left.getText() === value.getText())
      classes.push(test.right);
  };
  for (let node: ts.Node = value; !ts.isSourceFile(node); node = node.parent) {
    const { parent } = node;
    if (ts.isIfStatement(parent) && parent.thenStatement === node) collect(parent.expression);
    if (ts.isConditionalExpression(parent) && parent.whenTrue === node) collect(parent.condition);
  }
  return classes;
}
