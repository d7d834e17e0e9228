import path from "node:path";
import { remember } from "../../collections.js";
import { ts } from "../typescript.js";
import type { Connection } from "./connection.js";
import { decodeTree, type Tree } from "./decode.js";
import { KINDS } from "./enums.js";
import { type Draft, placeholder } from "./nodes.js";

/** One state of one program in the compiler's process. */
export interface Place {
  snapshot: number;
  project: number;
}

const DECLARATION = /\.d\.([cm]?|[^./]+\.)ts$/;
const JAVASCRIPT = /\.[cm]?jsx?$/i;

export const slashed = (name: string): string => name.replaceAll(path.sep, "/");

export const keyOf = (fileName: string): string =>
  ts.sys.useCaseSensitiveFileNames ? fileName : fileName.toLowerCase();

const ids = new WeakMap<object, () => string>();

/** What the compiler calls a node. */
export function handleOf(node: ts.Node): string {
  const id = ids.get(node.getSourceFile());
  if (!id) throw new Error("A node is of no program of TypeScript 7.");
  return `${String((node as unknown as Draft).index)}.#${id()}`;
}

/** A file whose tree is fetched when it is first looked into. Most of a program is libraries, whose trees are seldom needed. */
export class NativeFile {
  readonly file: ts.SourceFile;
  private tree: Tree | undefined;
  private readonly waiting = new Map<number, Draft>();

  constructor(
    private readonly connection: Connection,
    private readonly place: Place,
    private readonly fileName: string,
    overlaid: string | undefined,
  ) {
    let text = overlaid;
    const load = (): Tree => this.load();
    const file: Draft = placeholder(
      {
        fileName,
        isDeclarationFile: DECLARATION.test(fileName),
        getSourceFile: () => file,
        get text() {
          return (text ??= ts.sys.readFile(fileName) ?? (load().nodes[1]?.text as string));
        },
      },
      load,
      // This is how `hasTree` asks.
      (key) => key !== "kind" && key in (load().nodes[1] as Draft),
    );
    this.waiting.set(1, file);
    this.file = file as unknown as ts.SourceFile;
    ids.set(file, () => load().id);
  }

  private load(): Tree {
    if (this.tree) return this.tree;
    const data = this.connection.treeOf({ ...this.place, file: this.fileName });
    try {
      if (!data) throw new Error("It is not in the program.");
      // The tree has the text that the compiler has read.
      Reflect.deleteProperty(this.file, "text");
      this.tree = decodeTree(data, this.waiting);
    } catch (error) {
      this.connection.fail(`The tree of ${this.fileName} cannot be read from TypeScript 7`, error);
    }
    this.waiting.clear();
    return this.tree;
  }

  nodeAt(index: number, nativeKind: number): ts.Node {
    // In JavaScript, a node in a comment may take another's index.
    const tree = JAVASCRIPT.test(this.fileName) ? this.load() : this.tree;
    const node = tree
      ? tree.nodes[index]
      : remember(this.waiting, index, () =>
          placeholder({ kind: KINDS[nativeKind], getSourceFile: () => this.file }, () => void this.load()),
        );
    if (!node) this.connection.fail(`The tree of ${this.fileName} lacks a node that TypeScript 7 has named`);
    return node as unknown as ts.Node;
  }
}
