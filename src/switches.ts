// What the environment can switch. `docs/contributing.md` describes each.

/** `DEBUG=*` is left to other tools; this output has to be asked for by name. */
export function isDebugging(): boolean {
  return (process.env.DEBUG ?? "").split(/[\s,]+/).some((name) => /^container-types(:?\*)?$/.test(name));
}

/** Whether code is skipped where that cannot change a report. The tests run both ways, to hold the filters to that. */
export const IS_FILTERING = process.env.CONTAINER_TYPES_FILTERS !== "off";

/** Whether all helpers of a program are found at once, even for one file. The tests run both ways. */
export const FINDS_ALL_HELPERS = process.env.CONTAINER_TYPES_HELPERS === "all";

/** Whether an error of the plugin's own ends the lint, where it would otherwise cost one site. */
export const IS_RETHROWING = process.env.CONTAINER_TYPES_ERRORS === "throw";
