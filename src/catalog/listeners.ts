import { type CatalogEntry, fromLib, fromNode, fromPackage } from "./entry.js";

const EMITTERS = [
  "events",
  "eventemitter2",
  "eventemitter3",
  "emittery",
  "mitt",
  "tiny-emitter",
  "typed-emitter",
  "@socket.io/component-emitter",
  "ws",
  "playwright-core",
  "react-native",
  "electron",
  "chrome",
  "webextension-polyfill",
];

const removal = { parameter: "arguments", identity: "listener", siteKinds: ["call"] } as const;

export const listeners: CatalogEntry = {
  name: "listeners",
  covers: `a new function that is given to \`removeEventListener\`, \`removeListener\` or \`off\`: the DOM's, Node's and those of ${EMITTERS.join(", ")}`,
  policies: [
    {
      ...removal,
      // Each kind of element, socket and stream declares the methods again, for its own events.
      container: [fromLib("*"), fromNode("*"), ...EMITTERS.map((name) => fromPackage(name)("*"))],
      member: ["removeEventListener", "removeListener", "off"],
    },
    { ...removal, container: fromLib("removeEventListener") },
  ],
};
