// Which of the things that are done to a variable can be seen where it is read.

import { spend } from "../budget.js";
import { append, memoize, once, toList } from "../collections.js";
import { definitionOf, hasModifier, holderOf, nameOf } from "../compiler/syntax/declarations.js";
import { wrapped } from "../compiler/syntax/expressions.js";
import { hasBody, isAsync, isFunctionLiteral } from "../compiler/syntax/functions.js";
import { isConstant, referencesTo } from "../compiler/syntax/scopes.js";
import { contains } from "../compiler/syntax/walk.js";
import { type Checker, ts } from "../compiler/typescript.js";
import { containerOf, eventsAfter, eventsBefore } from "./control-flow.js";
import { accessesIn, type Event, isField, membersNamedBy, type Variable } from "./definitions.js";
import { constructorOf } from "./inheritance.js";

/** What is called to run a function: the function itself, or its name. `areAll` if it has no other name that can be used. */
function namesOfFunction(fn: ts.Node): { names: readonly ts.Expression[]; areAll: boolean } {
  const holder = holderOf(fn);
  if (!holder || definitionOf(holder) !== fn)
    return { names: isFunctionLiteral(fn) ? [fn] : [], areAll: isFunctionLiteral(fn) && !fn.name };
  if (ts.isFunctionDeclaration(holder) || isConstant(holder))
    return { names: referencesTo(holder), areAll: !hasModifier(holder, ts.ModifierFlags.Export) };
  const accesses = ts.isClassElement(holder) ? accessesIn(holder.parent).get(nameOf(holder) ?? "") : [];
  return { names: toList(accesses).filter((each) => membersNamedBy(each).includes(holder)), areAll: false };
}

/** The calls after which a function has run to its end, as far as syntax shows them, and whether it runs at no other time. */
const runsOf = memoize((fn: ts.Node): { calls: ts.Node[]; areAll: boolean } => {
  if (!hasBody(fn) || fn.asteriskToken) return { calls: [], areAll: false };
  const { names, areAll } = namesOfFunction(fn);
  const calls = names.map(wrapped).flatMap((name) => {
    const { parent } = name;
    const isCalled = ts.isCallExpression(parent) && parent.expression === name;
    return isCalled && (!isAsync(fn) || ts.isAwaitExpression(parent.parent)) ? parent : [];
  });
  return { calls, areAll: areAll && !isAsync(fn) && calls.length > 0 && calls.length === names.length };
});

const isStaticField = (node: ts.Node): boolean =>
  ts.isPropertyDeclaration(node) && hasModifier(node, ts.ModifierFlags.Static);

const memberAround = (node: ts.Node, owner: ts.Node): ts.Node | undefined =>
  ts.findAncestor(node, ({ parent }) => parent === owner);

/** An event where it is written, or at a call of the function that it is written in. */
interface Moment<Kind> {
  at: ts.Node;
  event: Kind;
  hides: boolean;
}

const isHiding = ({ hides }: Moment<unknown>): boolean => hides;

/** The events of one variable, in the order in which they can happen. One that `hides` leaves nothing of those before it. */
export class Timeline<Kind extends Event> {
  /** The function or file that has the variable. A field outlives every function. */
  private readonly home: ts.Node | undefined;
  private readonly staticOwner: ts.Node | undefined;
  private readonly byContainer = new Map<ts.Node, Moment<Kind>[]>();

  constructor(
    private readonly checker: Checker,
    private readonly variable: Variable,
    private readonly events: readonly Kind[],
    hides: (event: Kind) => boolean,
  ) {
    this.home = isField(variable) ? undefined : containerOf(variable);
    this.staticOwner = isStaticField(variable) ? variable.parent : undefined;
    if (events.length < 2) return;
    for (const event of events)
      append(this.byContainer, this.containerAt(event.at), { at: event.at, event, hides: hides(event) });
    const pending = new Set(this.byContainer.keys());
    for (const container of pending) {
      pending.delete(container);
      for (const caller of this.noteCallsOf(container)) pending.add(caller);
    }
  }

  /** A class runs its static blocks and initialisers in their order. The rest of it runs at another time. */
  private containerAt(node: ts.Node): ts.Node {
    const container = containerOf(node);
    return container === this.staticOwner && !this.isBuilding(node)
      ? (memberAround(node, container) ?? container)
      : container;
  }

  /** Whether a node runs while a field gets its first value: in a constructor, or for a static one as its class is made. */
  private isBuilding(node: ts.Node): boolean {
    const { home, staticOwner, variable } = this;
    if (!staticOwner) return !home && ts.isConstructorDeclaration(containerOf(node));
    const member =
      containerOf(node) === staticOwner && node !== variable.name
        ? memberAround(node, staticOwner)
        : undefined;
    return member !== undefined && (ts.isClassStaticBlockDeclaration(member) || isStaticField(member));
  }

  private momentsIn(container: ts.Node): readonly Moment<Kind>[] {
    return this.byContainer.get(container) ?? [];
  }

  /** What a function does happens at each of its calls. It gives the callers for which that is news. */
  private noteCallsOf(fn: ts.Node): ts.Node[] {
    const { calls, areAll } = runsOf(fn);
    if (fn === this.home || calls.length === 0) return [];
    const { reaching, isStartReached } = eventsAfter(this.checker, fn, this.momentsIn(fn), isHiding);
    const hides = !isStartReached;
    return (areAll || hides ? calls : []).flatMap((at) =>
      [...reaching].flatMap(({ event }) => {
        spend();
        const caller = this.containerAt(at);
        const isKnown = (each: Moment<Kind>): boolean =>
          each.at === at && each.event === event && (each.hides || !hides);
        if (this.momentsIn(caller).some(isKnown)) return [];
        append(this.byContainer, caller, { at, event, hides });
        return caller;
      }),
    );
  }

  /** A declaration, a constructor and a static block run once, before all else. */
  private isInitial({ at }: Moment<Kind>): boolean {
    return at === this.variable || this.isBuilding(at);
  }

  /** What can have happened at any time. Of a field's first values, that is those that its constructor or its static blocks leave. */
  private readonly all = once((): Moment<Kind>[] => {
    const { checker, variable, home } = this;
    const moments = [...this.byContainer.values()].flat();
    const owner = home ? undefined : ts.findAncestor(variable, ts.isClassLike);
    const builder = this.staticOwner ?? (owner && constructorOf(owner));
    const own = builder ? this.momentsIn(builder) : [];
    if (!builder || own.length === 0) return moments;
    const { reaching, isStartReached } = eventsAfter(checker, builder, own, isHiding);
    return moments.filter(
      (each) => reaching.has(each) || !(own.includes(each) || (each.at === variable && !isStartReached)),
    );
  });

  /** The events that a read may see. One in a function that may run at any time is always among them. */
  seenBy(read: ts.Node): Set<Kind> {
    if (this.events.length < 2) return new Set(this.events);
    const found = new Set<Kind>();
    const add = (moments: Iterable<Moment<Kind>>): void => {
      for (const { event } of moments) found.add(event);
    };
    const isAround = (container: ts.Node): boolean =>
      container.getSourceFile() === read.getSourceFile() && contains(container, read);
    const addLaterIn = (isIt: (container: ts.Node) => boolean): void => {
      for (const [container, moments] of this.byContainer)
        if (isIt(container)) add(moments.filter((each) => !this.isInitial(each)));
    };
    const [visited, visitedLater] = [new Set<ts.Node>(), new Set<ts.Node>()];
    // With `isLater`, the read is in a function that is made at the node, and may run after all that follows.
    const queue = [{ node: read, isLater: false }];
    for (const { node, isLater } of queue) {
      const seen = isLater ? visitedLater : visited;
      if (seen.has(node)) continue;
      seen.add(node);
      spend();
      const container = containerOf(node);
      const isBuilding = this.isBuilding(node);
      if ((ts.isClassLike(container) && !isBuilding) || ts.isFunctionDeclaration(node))
        return this.eventsOf(this.all());
      const own = this.momentsIn(container);
      const { reaching, isStartReached } =
        own.length > 0
          ? eventsBefore(this.checker, node, own, isHiding)
          : { reaching: [], isStartReached: true };
      add(reaching);
      if (isLater) add(own.filter(({ at }) => at.end > node.pos));
      if (container === this.home) continue;
      if (!isStartReached) {
        if (isLater || (hasBody(container) && isAsync(container)))
          addLaterIn((each) => each !== container && isAround(each));
        continue;
      }
      if (ts.isSourceFile(container)) return this.eventsOf(this.all());
      if (isBuilding) {
        for (const [other, moments] of this.byContainer) if (other !== container) add(moments);
        continue;
      }
      const { calls, areAll } = runsOf(container);
      if (areAll) queue.push(...calls.map((call) => ({ node: call, isLater })));
      else {
        // What an earlier call did is still there.
        add(own);
        queue.push({ node: container, isLater: true });
      }
    }
    addLaterIn((each) => !isAround(each) && !runsOf(each).areAll);
    return found;
  }

  private eventsOf(moments: readonly Moment<Kind>[]): Set<Kind> {
    return new Set(moments.map(({ event }) => event));
  }
}
