// A component's tool moves the type of `defineProps<{ … }>()` into a declaration, and leaves that declaration's name in its place.

import { memoize } from "../../collections.js";
import { isInScript, mappingOf } from "../mapping.js";
import { ts } from "../typescript.js";
import { descendants } from "./walk.js";

const movesIn = memoize((file: ts.SourceFile): { code: ts.Node; place: ts.Node }[] => {
  const mapping = mappingOf(file);
  const spans = mapping?.rewrites.filter(({ source }) => isInScript(mapping, source.start)) ?? [];
  const names = spans.length > 0 ? descendants(file, ts.isIdentifier) : [];
  return spans.flatMap(({ start, end }) => {
    const alike = names.filter(({ text }) => text === file.text.slice(start, end));
    const name = alike.find((each) => each.end === end);
    const [code] = alike.flatMap(({ parent }) =>
      ts.isTypeAliasDeclaration(parent) && alike.includes(parent.name)
        ? parent.type
        : ts.isVariableDeclaration(parent) && alike.some((each) => each === parent.name)
          ? (parent.initializer ?? [])
          : [],
    );
    return name && code ? { code, place: ts.isTypeReferenceNode(name.parent) ? name.parent : name } : [];
  });
});

/** The code that the user wrote in the place of a node, if that was moved away. */
export const codeMovedFrom = (node: ts.Node): ts.Node | undefined =>
  movesIn(node.getSourceFile()).find(({ place }) => place === node)?.code;

/** What stands where the user wrote a node. */
export const placeOf = (node: ts.Node): ts.Node =>
  movesIn(node.getSourceFile()).find(({ code }) => code === node)?.place ?? node;
