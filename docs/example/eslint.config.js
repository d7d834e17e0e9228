import containerTypes from "eslint-plugin-container-types";

/** @type {import("eslint-plugin-container-types").Settings} */
const settings = {
  policies: {
    "wire-packet": {
      container: "Packet",
      allow: ["boolean", "number", "string", "self"],
      message: "The scanners in the warehouse decode nothing else.",
    },
    "map-keys": { container: { from: "lib", name: "Map" }, parameter: "K", allow: ["primitive"] },
    "json-jobs": { container: "JobQueue", plain: "json" },
  },
};

export default [containerTypes.configs.standalone, { settings: { "container-types": settings } }];
