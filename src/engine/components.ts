import type { FindingDescriptor } from "../../rules/rule.js";
import { asWritten, isGenerated, mappingOf, rangeInSource } from "../compiler/mapping.js";
import type { ts } from "../compiler/typescript.js";

type Descriptor = FindingDescriptor<string>;

export function dataAsWritten(node: ts.Node, data: Record<string, string> = {}): Record<string, string> {
  const [file, start] = [node.getSourceFile(), node.getStart()];
  return Object.fromEntries(Object.entries(data).map(([key, text]) => [key, asWritten(file, start, text)]));
}

/** In a component: what is about the user's own code, in the user's words, and once, though a tool may copy that code twice. */
export function inOwnCode(file: ts.SourceFile, descriptors: readonly Descriptor[]): readonly Descriptor[] {
  const mapping = mappingOf(file);
  if (!mapping) return descriptors;
  const own = new Map<string, Descriptor>();
  for (const descriptor of descriptors) {
    const { node, messageId, failed, range = { start: node.getStart(), end: node.end } } = descriptor;
    const place = rangeInSource(mapping, range);
    if (!place || (failed && isGenerated(failed.site.use.node))) continue;
    const data = dataAsWritten(node, descriptor.data);
    const key = JSON.stringify([place, messageId, data]);
    if (!own.has(key)) own.set(key, { ...descriptor, data });
  }
  return [...own.values()];
}
