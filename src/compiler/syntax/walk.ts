import { ts } from "../typescript.js";

/** Generated code can nest deeply enough to overflow the stack. What lies deeper is not looked at. */
export const MAX_NESTING = 800;

/** Visits `root` and all below it in source order. Returning `false` skips a node's children. */
export function walk(root: ts.Node, visit: (node: ts.Node) => boolean): void {
  const { forEachChild } = ts;
  let depth = 0;
  const step = (node: ts.Node): void => {
    if (!visit(node) || depth >= MAX_NESTING) return;
    depth++;
    forEachChild(node, step);
    depth--;
  };
  step(root);
}

export function descendants<Found extends ts.Node>(
  root: ts.Node,
  test: (node: ts.Node) => node is Found,
): Found[] {
  const found: Found[] = [];
  walk(root, (node) => {
    if (test(node)) found.push(node);
    return true;
  });
  return found;
}

export function hasDescendant(root: ts.Node, test: (node: ts.Node) => boolean): boolean {
  let found = false;
  walk(root, (node) => !(found ||= test(node)));
  return found;
}

export function contains(outer: ts.Node, inner: ts.Node): boolean {
  return outer.pos <= inner.pos && inner.end <= outer.end;
}

/** The nodes whose text has a word, in source order. It visits no others. */
export function descendantsSpelling(file: ts.SourceFile, word: string): ts.Node[] {
  const found: ts.Node[] = [];
  let next = file.text.indexOf(word);
  walk(file, (node) => {
    if (next >= 0 && next < node.pos) next = file.text.indexOf(word, node.pos);
    const hasWord = next >= 0 && next < node.end;
    if (hasWord) found.push(node);
    return hasWord;
  });
  return found;
}
