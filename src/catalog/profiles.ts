import { builtinNamesOf } from "../compiler/platform.js";
import type { ProfileSettings } from "../constraints/plain/profile.js";

export const BYTES = ["Buffer", "ArrayBuffer", "DataView", ...builtinNamesOf("typedArray")];
export const STREAMS = ["Stream", "Readable", "ReadableStream"];

/** JSON, unless the whole value is one of these, which are sent as they are. */
export function jsonBody(...asIs: string[]): ProfileSettings {
  return { base: "json", whole: { admits: asIs } };
}

/** For a result that a server sends as JSON, where its client declares no type. */
export const SENT = { plain: "json", receiver: "untyped" } as const;

/** What is stored may outlive the process, and so can share no memory with it. */
export const FOR_STORAGE: ProfileSettings = {
  base: "clone",
  rejects: {
    throws: [
      "SharedArrayBuffer",
      "WebAssembly.Module",
      "WebAssembly.Memory",
      ...builtinNamesOf("transferable"),
    ],
  },
};

/** What the `devalue` package writes, for SvelteKit and Nuxt. */
export function devalue(...more: string[]): ProfileSettings {
  return {
    base: "json-like",
    admits: [
      "bigint",
      "Date",
      "RegExp",
      "Map",
      "Set",
      "URL",
      "URLSearchParams",
      "Temporal.*",
      ...BYTES,
      ...more,
    ],
    otherwise: "throws",
  };
}

/** A header that asks for another format than JSON. */
export const OTHER_CONTENT_TYPE = {
  option: ["headers.Content-Type", "headers.content-type"],
  isNot: "application/json",
};
