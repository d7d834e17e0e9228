import { calleeOf, type Invocation, invocationsIn } from "../syntax/invocations.js";
import type { ts } from "../typescript.js";
import { isWrittenAs, type Name, type Role } from "./names.js";

/** Finds, by syntax alone, the nodes that may be one kind of site. */
export interface Finder<Node extends ts.Node = ts.Node> {
  roles: readonly Role[];
  /** Whether a library's declarations can have such nodes. */
  isInDeclarations?: boolean;
  /** A file's nodes, by the name that they are written with. */
  nodesIn: (file: ts.SourceFile) => ReadonlyMap<string, readonly Node[]>;

  /** Whether a node writes the name as one of its role can be written. */
  fits?(node: Node, name: Name): boolean;
}

export const INVOCATIONS: Finder<Invocation> = {
  roles: ["function", "member"],
  nodesIn: invocationsIn,
  fits: (node, name) => isWrittenAs(calleeOf(node), name),
};
