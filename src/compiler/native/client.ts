// All that is taken from TypeScript 7's client. The package is not installed with ours, since its `tsc` would replace the
// project's, so the build puts this code in the place of these lines. The protocol has no version: it fits one compiler.

export { childProperties } from "../../../node_modules/@typescript/native/dist/api/node/protocol.generated.js";
export * as layout from "../../../node_modules/@typescript/native/dist/api/node/protocol.js";
export { Wtf8Decoder } from "../../../node_modules/@typescript/native/dist/api/node/wtf8.js";
export { Client } from "../../../node_modules/@typescript/native/dist/api/sync/client.js";
export { ElementFlags } from "../../../node_modules/@typescript/native/enums/elementFlags.js";
export { NodeFlags } from "../../../node_modules/@typescript/native/enums/nodeFlags.js";
export { ObjectFlags } from "../../../node_modules/@typescript/native/enums/objectFlags.js";
export { SymbolFlags } from "../../../node_modules/@typescript/native/enums/symbolFlags.js";
export { SyntaxKind } from "../../../node_modules/@typescript/native/enums/syntaxKind.js";
export { TypeFlags } from "../../../node_modules/@typescript/native/enums/typeFlags.js";
export { TypeFormatFlags } from "../../../node_modules/@typescript/native/enums/typeFormatFlags.js";
export type * as Protocol from "@typescript/native/proto";
