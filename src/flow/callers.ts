import { callsOf } from "../compiler/names/calls.js";
import type { Project } from "../compiler/project.js";
import { hasModifier, holderOf } from "../compiler/syntax/declarations.js";
import { hasBody } from "../compiler/syntax/functions.js";
import { bindingOf, referencesTo } from "../compiler/syntax/scopes.js";
import { isNullish } from "../compiler/types.js";
import { type Program, ts } from "../compiler/typescript.js";
import { originsAdmitting, type Search } from "./holdings.js";
import { aliasBehind, originsOf } from "./origins.js";
import { type CallFrame, createVisitor, typesOfValue, type Value } from "./value.js";

/** The calls that give a value which is a parameter, or a part of one. `isOpen` says that its function is also handed on. */
function callsGiving(
  program: Program,
  { node }: Value,
): { frames: CallFrame[]; isOpen: boolean } | undefined {
  const fn = ts.findAncestor(bindingOf(node), ts.isParameter)?.parent;
  if (!fn || !hasBody(fn)) return undefined;
  const frames = callsOf(program, fn).map((call) => ({ call, fn, outer: undefined }));
  const holder = holderOf(fn);
  const isHandedOn = (use: ts.Identifier): boolean => !frames.some(({ call }) => call.expression === use);
  return {
    frames,
    isOpen:
      holder === undefined || (ts.isVariableDeclaration(holder) && referencesTo(holder).some(isHandedOn)),
  };
}

/** Whether the project calls the functions that a value comes through, and no call gives what is searched for. */
export function callersLack({ program, checker }: Project, start: Value, search: Search): boolean {
  const visit = createVisitor();
  const queue = [start];
  for (const value of queue) {
    const origins = originsAdmitting(checker, value, search);
    if (!origins) return false;
    for (const origin of origins) {
      const state = visit({ ...origin, frame: undefined });
      if (state === "seen") continue;
      const { frames = [], isOpen = true } = (state === "new" && callsGiving(program, origin)) || {};
      if (isOpen || frames.length === 0) return false;
      queue.push(...frames.map((frame) => ({ ...origin, frame })));
    }
  }
  return true;
}

/**
 * Whether a value may really be of some constituents of its type. It may if an origin is, also in a call of the function
 * that takes it as a parameter, or if the project leaves it to others: it only declares the value, or never calls the function.
 */
export function mayBeGiven(
  { program, checker }: Project,
  node: ts.Expression,
  isIt: (type: ts.Type) => boolean,
): boolean {
  const found = { isGiven: false };
  const stopsAt = (value: Value): boolean => {
    const types = typesOfValue(checker, value).filter((type) => !isNullish(type));
    return (found.isGiven ||= types.length > 0 && types.every(isIt));
  };
  const originsIn = (frame?: CallFrame): Value[] => [
    ...originsOf(checker, { node, path: [], frame }, stopsAt),
  ];
  for (const origin of originsIn()) {
    const calls = callsGiving(program, origin);
    const alias = aliasBehind(checker, origin.node);
    if (
      calls
        ? calls.frames.length === 0 && !calls.isOpen
        : alias && hasModifier(alias, ts.ModifierFlags.Ambient)
    )
      return true;
    for (const frame of calls?.frames ?? []) originsIn(frame);
  }
  return found.isGiven;
}
