// The nodes of TypeScript 7's trees have the methods of version 6's, so that all of its functions take them.

import { ts } from "../typescript.js";

/** A node while it is built, when any member may be set. */
export interface Draft {
  [member: string]: unknown;
  kind: ts.SyntaxKind;
  pos: number;
  end: number;
  flags: number;
  parent: Draft | undefined;
  /** Its place in the file's table of nodes, by which the compiler knows it. */
  index: number;
}

export class DraftNode implements Draft {
  [member: string]: unknown;
  declare kind: ts.SyntaxKind;
  declare pos: number;
  declare end: number;
  declare flags: number;
  declare parent: Draft | undefined;
  declare index: number;

  constructor(
    kind: ts.SyntaxKind,
    pos: number,
    end: number,
    flags: number,
    parent: Draft | undefined,
    index: number,
  ) {
    this.kind = kind;
    this.pos = pos;
    this.end = end;
    this.flags = flags;
    this.parent = parent;
    this.index = index;
  }
}

/** The methods of a node of version 6, with `text` free to be set. */
function methodsOf(sample: ts.Node): object {
  return Object.create(Object.getPrototypeOf(sample) as object, { text: { writable: true } }) as object;
}

function classLike(sample: ts.Node): typeof DraftNode {
  class Like extends DraftNode {}
  Object.setPrototypeOf(Like.prototype, methodsOf(sample));
  return Like;
}

const { factory, SyntaxKind } = ts;
const Branch = classLike(factory.createEmptyStatement());
const Token = classLike(factory.createToken(SyntaxKind.CommaToken));
const Identifier = classLike(factory.createIdentifier("a"));
const SourceFile = classLike(factory.createSourceFile([], factory.createToken(SyntaxKind.EndOfFileToken), 0));

export function classOf(kind: ts.SyntaxKind): typeof DraftNode {
  if (kind === SyntaxKind.Identifier || kind === SyntaxKind.PrivateIdentifier) return Identifier;
  return kind === SyntaxKind.SourceFile ? SourceFile : kind < SyntaxKind.FirstNode ? Token : Branch;
}

/**
 * An object that has only these members until another is asked for. Then `load` has to `complete` it. So it takes no
 * tree to tell that a declaration is in the standard library.
 */
export function placeholder(
  members: object,
  load: () => void,
  has?: (key: string | symbol) => boolean,
): Draft {
  const loaded = (): Draft => {
    load();
    if (Object.getPrototypeOf(node) === missing)
      throw new Error("The tree lacks a node that the compiler has named.");
    return node;
  };
  const missing = new Proxy(
    {},
    { get: (_, key): unknown => Reflect.get(loaded(), key), has: (_, key) => has?.(key) ?? key in loaded() },
  );
  const node = Object.create(missing, Object.getOwnPropertyDescriptors(members)) as Draft;
  return node;
}

/** Makes a placeholder the node that it stood for. */
export function complete(waiting: Draft, node: Draft): Draft {
  return Object.assign(Object.setPrototypeOf(waiting, Object.getPrototypeOf(node) as object) as Draft, node);
}
