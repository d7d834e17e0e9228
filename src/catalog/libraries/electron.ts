import { type CatalogEntry, fromPackage } from "../entry.js";

const own = fromPackage("electron");
const ipc = {
  label: "Electron's IPC",
  // Unlike a structured clone, it knows none of the DOM's objects.
  plain: {
    base: "clone",
    rejects: { throws: ["Blob", "FileList", "ImageBitmap", "DOMMatrixReadOnly", "SharedArrayBuffer"] },
  },
  receiver: "untyped",
} as const;

export const electron: CatalogEntry = {
  name: "electron",
  covers: "IPC arguments, `returnValue` and the results of `handle`; `contextBridge.exposeInMainWorld`",
  packages: ["electron"],
  tried: 45,
  policies: [
    {
      container: own("IpcRenderer"),
      member: ["send", "invoke", "sendSync", "sendToHost"],
      parameter: "args",
      ...ipc,
    },
    {
      container: own("WebContents", "WebFrameMain", "WebviewTag", "ServiceWorkerMain"),
      member: ["send", "sendToFrame"],
      parameter: "args",
      ...ipc,
    },
    {
      container: own(
        "IpcRenderer",
        "WebContents",
        "WebFrameMain",
        "MessagePortMain",
        "UtilityProcess",
        "ParentPort",
      ),
      member: "postMessage",
      parameter: "message",
      ...ipc,
    },
    {
      container: own("IpcMainEvent", "IpcMainServiceWorkerEvent"),
      member: "reply",
      parameter: "args",
      ...ipc,
    },
    { container: own("IpcMainEvent", "IpcMainServiceWorkerEvent"), member: "returnValue", ...ipc },
    {
      container: own("IpcMain", "IpcMainServiceWorker"),
      member: ["handle", "handleOnce"],
      parameter: "listener()",
      ...ipc,
    },
    {
      container: own("ContextBridge"),
      member: ["exposeInMainWorld", "exposeInIsolatedWorld"],
      parameter: "api",
      label: "`contextBridge`",
      plain: {
        base: "clone",
        admits: ["function", "Promise", "Element", "Error", "Buffer"],
        rejects: { dropped: "symbol" },
      },
      receiver: "alike",
    },
  ],
};
