// The order in which the code of one function can run.

import { spend } from "../budget.js";
import { append, memoize } from "../collections.js";
import { isBinary } from "../compiler/syntax/expressions.js";
import { MAX_NESTING } from "../compiler/syntax/walk.js";
import { type Checker, ts } from "../compiler/typescript.js";
import { endsBranch, isExhaustive, neverReturns } from "./reachability.js";

/** Code that runs from start to end. One that cannot be reached has no predecessors. */
interface Block {
  predecessors: Block[];
  /** Whether the types say that it never runs, which is asked only of a block that a search comes to. */
  isUnreachable?: (checker: Checker) => boolean;
}

/** The moment at which a node has been evaluated. */
interface Point {
  block: Block;
  order: number;
}

/** What a `break` or a `continue` may leave, with the blocks that do. */
interface JumpTarget {
  statement: ts.Statement;
  breaks: Block[];
  continues: Block[];
}

class ControlFlow {
  readonly entry: Block = { predecessors: [] };
  /** A node in a `finally` has two: one for when all went well, and one for when it did not. */
  private readonly points = new Map<ts.Node, Point[]>();
  /** Where the container is left other than by a `throw`. */
  readonly exit: Block = { predecessors: [] };
  private current = this.entry;
  private order = 0;
  private depth = 0;
  private readonly targets: JumpTarget[] = [];
  /** For each `try` around the code, the blocks after which it may throw. */
  private readonly throwing: Block[][] = [];

  constructor(container: ts.Node) {
    ts.forEachChild(container, this.visit);
    this.exit.predecessors.push(this.current);
  }

  pointsOf(node: ts.Node): readonly Point[] {
    return this.points.get(ts.findAncestor(node, (each) => this.points.has(each)) ?? node) ?? [];
  }

  private start(...predecessors: Block[]): Block {
    return (this.current = { predecessors });
  }

  /** Runs a node after some blocks, and gives the block that it ends in. */
  private after(predecessors: Block[], node: ts.Node | undefined): Block {
    this.start(...predecessors);
    this.visit(node);
    return this.current;
  }

  private readonly visit = (node: ts.Node | undefined): void => {
    if (!node || this.depth > MAX_NESTING || ts.isTypeNode(node)) return;
    this.depth++;
    if (!isContainer(node)) this.visitChildren(node);
    this.depth--;
    append(this.points, node, { block: this.current, order: this.order++ });
    if (this.throwing.length === 0 || !ts.isStatement(node)) return;
    for (const blocks of this.throwing) blocks.push(this.current);
    this.start(this.current);
  };

  private visitChildren(node: ts.Node): void {
    if (ts.isIfStatement(node)) this.branch(node.expression, node.thenStatement, node.elseStatement);
    else if (ts.isConditionalExpression(node)) this.branch(node.condition, node.whenTrue, node.whenFalse);
    else if (isBinary(node, "&&", "||", "??", "&&=", "||=", "??=")) this.branch(node.left, node.right);
    else if (ts.isIterationStatement(node, false)) this.loop(node);
    else if (ts.isSwitchStatement(node)) this.switch(node);
    else if (ts.isTryStatement(node)) this.try(node);
    else if (ts.isBreakOrContinueStatement(node)) this.jump(node);
    else if (ts.isLabeledStatement(node)) {
      const { breaks } = this.within(node, () => {
        this.visit(node.statement);
      });
      this.start(this.current, ...breaks);
    } else {
      ts.forEachChild(node, this.visit);
      if (ts.isExpressionStatement(node) && ts.isCallExpression(node.expression) && endsBranch(node)) {
        const call = node.expression;
        for (const blocks of this.throwing) blocks.push(this.current);
        this.start(this.current).isUnreachable = (checker) => neverReturns(checker, call);
      }
      if (!ts.isReturnStatement(node) && !ts.isThrowStatement(node)) return;
      for (const blocks of this.throwing) blocks.push(this.current);
      if (ts.isReturnStatement(node)) this.exit.predecessors.push(this.current);
      this.start();
    }
  }

  private branch(test: ts.Node, first: ts.Node, second?: ts.Node): void {
    this.visit(test);
    const tested = this.current;
    this.start(this.after([tested], first), this.after([tested], second));
  }

  private within(statement: ts.Statement, run: (target: JumpTarget) => void): JumpTarget {
    const target = { statement, breaks: [], continues: [] };
    this.targets.push(target);
    run(target);
    this.targets.pop();
    return target;
  }

  private jump(node: ts.BreakOrContinueStatement): void {
    const isBreak = ts.isBreakStatement(node);
    const isLeft = ({ statement }: JumpTarget): boolean => {
      if (!node.label)
        return ts.isIterationStatement(statement, false) || (isBreak && ts.isSwitchStatement(statement));
      const labeled = isBreak ? statement : statement.parent;
      return ts.isLabeledStatement(labeled) && labeled.label.text === node.label.text;
    };
    this.targets.findLast(isLeft)?.[isBreak ? "breaks" : "continues"].push(this.current);
    this.start();
  }

  private loop(node: ts.IterationStatement): void {
    const each = ts.isForOfStatement(node) || ts.isForInStatement(node) ? node : undefined;
    const counted = ts.isForStatement(node) ? node : undefined;
    const test = ts.isWhileStatement(node) || ts.isDoStatement(node) ? node.expression : counted?.condition;
    this.visit(each?.expression ?? counted?.initializer);
    const head = this.start(this.current);
    const first = this.after([head], ts.isDoStatement(node) ? undefined : test);
    const { breaks, continues } = this.within(node, () => {
      this.after([first], each?.initializer);
      this.visit(node.statement);
    });
    const last = this.after(
      [this.current, ...continues],
      ts.isDoStatement(node) ? test : counted?.incrementor,
    );
    head.predecessors.push(last);
    const isEndless = !each && (!test || test.kind === ts.SyntaxKind.TrueKeyword);
    this.start(...breaks, ...(isEndless ? [] : [ts.isDoStatement(node) ? last : first]));
  }

  private switch(node: ts.SwitchStatement): void {
    this.visit(node.expression);
    const tested = this.current;
    const { clauses } = node.caseBlock;
    this.start();
    const { breaks } = this.within(node, () => {
      for (const clause of clauses) this.after([tested, this.current], clause);
    });
    const unmatched: Block = {
      predecessors: [tested],
      isUnreachable: (checker) => isExhaustive(checker, node),
    };
    this.start(this.current, ...breaks, ...(clauses.some(ts.isDefaultClause) ? [] : [unmatched]));
  }

  private try({ tryBlock, catchClause, finallyBlock }: ts.TryStatement): void {
    const thrown = [this.current];
    this.throwing.push(thrown);
    const ends = [this.after([this.current], tryBlock)];
    if (catchClause) ends.push(this.after([...thrown], catchClause));
    this.throwing.pop();
    spend();
    if (finallyBlock) this.after(thrown, finallyBlock);
    this.after(ends, finallyBlock);
  }
}

const isContainer = (node: ts.Node): boolean => ts.isFunctionLike(node) || ts.isClassLike(node);

/** The function, class or file whose code a node is a part of. */
export function containerOf(node: ts.Node): ts.Node {
  return ts.findAncestor(node.parent, isContainer) ?? node.getSourceFile();
}

const controlFlowOf = memoize((container: ts.Node) => new ControlFlow(container));

interface Reaching<Event> {
  reaching: Set<Event>;
  /** Whether some way from the container's start has no event that hides. */
  isStartReached: boolean;
}

/** The events that can have happened when a node is evaluated, with none that `hides` them in between. All stand in its container. */
export function eventsBefore<Event extends { at: ts.Node }>(
  checker: Checker,
  node: ts.Node,
  events: readonly Event[],
  hides: (event: Event) => boolean,
): Reaching<Event> {
  const flow = controlFlowOf(containerOf(node));
  return searchBack(checker, flow, flow.pointsOf(node), events, hides);
}

/** The same for the moment at which a function returns. */
export function eventsAfter<Event extends { at: ts.Node }>(
  checker: Checker,
  fn: ts.Node,
  events: readonly Event[],
  hides: (event: Event) => boolean,
): Reaching<Event> {
  const flow = controlFlowOf(fn);
  return searchBack(checker, flow, [{ block: flow.exit, order: Infinity }], events, hides);
}

function searchBack<Event extends { at: ts.Node }>(
  checker: Checker,
  flow: ControlFlow,
  starts: readonly Point[],
  events: readonly Event[],
  hides: (event: Event) => boolean,
): Reaching<Event> {
  const byBlock = new Map<Block, { event: Event; order: number }[]>();
  for (const event of events)
    for (const { block, order } of flow.pointsOf(event.at)) append(byBlock, block, { event, order });
  const found = { reaching: new Set<Event>(), isStartReached: false };
  const entered = new Set<Block>();
  const queue = [...starts];
  for (const { block, order } of queue) {
    const earlier = (byBlock.get(block) ?? []).filter((each) => each.order < order);
    const last = Math.max(-1, ...earlier.filter(({ event }) => hides(event)).map((each) => each.order));
    for (const each of earlier) if (each.order >= last) found.reaching.add(each.event);
    if (last >= 0) continue;
    found.isStartReached ||= block === flow.entry;
    for (const previous of block.predecessors.filter((each) => !entered.has(each))) {
      entered.add(previous);
      if (!previous.isUnreachable?.(checker)) queue.push({ block: previous, order: Infinity });
    }
  }
  return found;
}
