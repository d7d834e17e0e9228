// The ways through a comparator's statements.

import { spend } from "../../budget.js";
import { ts } from "../../compiler/typescript.js";
import * as O from "./outcomes.js";

/** What the evaluator says of the expressions in one call of a function. */
export interface Reader {
  value(expression: ts.Expression): O.Outcomes;
  /** Whether a `switch` takes a `case`. */
  matches(subject: ts.Expression, label: ts.Expression): O.Outcomes;
  isExhaustive(statement: ts.SwitchStatement): boolean;
  /** Notes a clause that does not run. */
  skip(clause: ts.Node): void;
  giveUp(): void;
}

export interface Completion {
  returned: O.Outcomes;
  goesOn: boolean;
  breaks?: boolean;
}

function runAll(statements: readonly ts.Statement[], reader: Reader): Completion {
  const all = { returned: 0, goesOn: true, breaks: false };
  for (const statement of statements) {
    const { returned, goesOn, breaks = false } = runStatement(statement, reader);
    all.returned |= returned;
    all.breaks ||= breaks;
    if (!goesOn) return { ...all, goesOn };
  }
  return all;
}

function runSwitch(node: ts.SwitchStatement, reader: Reader): Completion {
  const { clauses } = node.caseBlock;
  const entered = new Set<ts.Node>();
  let isUnmatched = true;
  for (const clause of clauses.filter(ts.isCaseClause)) {
    const matches: O.Outcomes = isUnmatched ? reader.matches(node.expression, clause.expression) : 0;
    if (matches & O.TRUTHY) entered.add(clause);
    isUnmatched &&= (matches & O.FALSY) !== 0;
  }
  let [returned, fallsThrough] = [0, false];
  let leaves = isUnmatched && !clauses.some(ts.isDefaultClause) && !reader.isExhaustive(node);
  for (const clause of clauses) {
    if (!fallsThrough && !(ts.isDefaultClause(clause) ? isUnmatched : entered.has(clause))) {
      reader.skip(clause);
      continue;
    }
    const completion = runAll(clause.statements, reader);
    returned |= completion.returned;
    leaves ||= completion.breaks === true;
    fallsThrough = completion.goesOn;
  }
  return { returned, goesOn: leaves || fallsThrough };
}

export function runStatement(node: ts.Statement | undefined, reader: Reader): Completion {
  spend();
  if (!node) return { returned: 0, goesOn: true };
  if (ts.isReturnStatement(node))
    return { returned: node.expression ? reader.value(node.expression) : O.ZERO, goesOn: false };
  if (ts.isThrowStatement(node)) return { returned: 0, goesOn: false };
  if (ts.isBreakStatement(node)) return { returned: 0, goesOn: false, breaks: true };
  if (ts.isBlock(node)) return runAll(node.statements, reader);
  if (ts.isSwitchStatement(node)) return runSwitch(node, reader);
  if (ts.isIfStatement(node)) {
    const condition = reader.value(node.expression);
    const branches = [
      ...(condition & O.TRUTHY ? [node.thenStatement] : []),
      ...(condition & O.FALSY ? [node.elseStatement] : []),
    ].map((branch) => runStatement(branch, reader));
    return {
      returned: branches.reduce((all, each) => all | each.returned, 0),
      goesOn: branches.some((each) => each.goesOn),
      breaks: branches.some((each) => each.breaks === true),
    };
  }
  if (!ts.isVariableStatement(node) && !ts.isExpressionStatement(node) && !ts.isEmptyStatement(node))
    reader.giveUp();
  return { returned: 0, goesOn: true };
}
