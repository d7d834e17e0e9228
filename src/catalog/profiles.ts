import { builtinNamesOf } from "../compiler/platform.js";
import type { ProfileSettings } from "../constraints/plain/profile.js";

export const VIEWS = ["Buffer", "DataView", ...builtinNamesOf("typedArray")];
export const BYTES = ["ArrayBuffer", ...VIEWS];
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

/** The header that may ask for a form in place of JSON. */
export const CONTENT_TYPE = ["Content-Type", "Content-type", "content-type"];

/** For a value that is stored as JSON, and read back as the type that it had. */
export const STORED = { plain: "json", receiver: "alike" } as const;
