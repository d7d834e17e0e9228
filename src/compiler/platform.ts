import { firstDefined, memoize, remember, words } from "../collections.js";
import { ancestryOf, mappedFrom } from "./ancestors.js";
import { isStandardSymbol } from "./containers.js";
import { isFromPlatform } from "./origin.js";
import { genericOf } from "./types.js";
import { type Checker, intersectionConstituents, ts } from "./typescript.js";

/** The families of built-in objects, by how they compare, serialise and clone. */
const FAMILIES = {
  array: "Array ReadonlyArray",
  map: "Map ReadonlyMap",
  set: "Set ReadonlySet",
  date: "Date",
  regexp: "RegExp",
  error: "Error",
  boxed: "String Number Boolean BigInt",
  promise: "Promise PromiseLike",
  buffer: "Buffer",
  typedArray: `Int8Array Uint8Array Uint8ClampedArray Int16Array Uint16Array Int32Array Uint32Array
    Float16Array Float32Array Float64Array BigInt64Array BigUint64Array`,
  /** State that only the engine can see. */
  sealed: `WeakMap WeakSet WeakRef FinalizationRegistry Symbol Iterator IteratorObject IterableIterator
    AsyncIterator AsyncIterableIterator Generator AsyncGenerator`,
  /** The HTML standard's serializable objects, with those that other standards and Node add. */
  serializable: `ArrayBuffer SharedArrayBuffer DataView ArrayBufferView Blob File FileList ImageData ImageBitmap
    DOMException DOMPointReadOnly DOMRectReadOnly DOMMatrixReadOnly DOMQuad CryptoKey FileSystemHandle
    RTCCertificate RTCEncodedAudioFrame RTCEncodedVideoFrame AudioData VideoFrame EncodedAudioChunk
    EncodedVideoChunk GPUCompilationInfo GPUCompilationMessage CropTarget Module Memory
    KeyObject X509Certificate BlockList SocketAddress Histogram`,
  /** Transferable objects that are not also serializable. */
  transferable: `MessagePort ReadableStream WritableStream TransformStream OffscreenCanvas MediaSourceHandle
    MediaStreamTrack RTCDataChannel MIDIAccess FileHandle`,
  /** Any other object of the standard library counts too; these are the ones that Node declares again. */
  opaque: `URL URLSearchParams Headers FormData Request Response AbortSignal AbortController Event EventTarget
    TextEncoder TextDecoder MessageChannel BroadcastChannel WebSocket`,
};

export type Family = keyof typeof FAMILIES;

export const builtinNamesOf = (family: Family): ReadonlySet<string> => words(FAMILIES[family]);

const FAMILY_BY_NAME = new Map(
  Object.entries(FAMILIES).flatMap(([family, names]) =>
    [...words(names)].map((name) => [name, family as Family]),
  ),
);

export interface Builtin {
  family: Family;
  symbol: ts.Symbol;
}

function listedBuiltin(symbol: ts.Symbol | undefined): Builtin | undefined {
  const family = symbol && FAMILY_BY_NAME.get(symbol.getName());
  // Node's `Module` is the module loader, not WebAssembly's.
  const isPlatform =
    symbol?.getName() === "Module"
      ? isStandardSymbol(symbol)
      : symbol?.getDeclarations()?.some(isFromPlatform);
  return symbol && family && isPlatform ? { family, symbol } : undefined;
}

/** An interface with a constructor of the same name describes objects; one without, such as `RequestInit`, data. */
function unlistedBuiltin(symbol: ts.Symbol | undefined): Builtin | undefined {
  const hasConstructor = symbol && symbol.flags & (ts.SymbolFlags.Variable | ts.SymbolFlags.Class);
  return hasConstructor && symbol.getName() !== "Object" && isStandardSymbol(symbol)
    ? { family: "opaque", symbol }
    : undefined;
}

const builtins = memoize<Checker, Map<ts.Type, Builtin | undefined>>(() => new Map());

/** The built-in object that a type is or extends. */
export function builtinOf(checker: Checker, type: ts.Type): Builtin | undefined {
  return remember(builtins(checker), genericOf(type), () => {
    const symbols = [type, ...intersectionConstituents(type).flatMap((part) => mappedFrom(checker, part))]
      .flatMap((each) => ancestryOf(checker, each))
      .filter((each) => genericOf(each).isClassOrInterface())
      .map((each) => each.getSymbol());
    return firstDefined(symbols, listedBuiltin) ?? firstDefined(symbols, unlistedBuiltin);
  });
}

export function familyOf(checker: Checker, type: ts.Type): Family | undefined {
  return intersectionConstituents(type).some((part) => checker.isTupleType(part))
    ? "array"
    : builtinOf(checker, type)?.family;
}

export function isBytes(family: Family | undefined): boolean {
  return family === "buffer" || family === "typedArray";
}
