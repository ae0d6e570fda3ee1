/** What Java means where plain TypeScript would mean something else. Translations reach this as `java`. */

import { directExports } from "../direct-exports";

export * from "./io/files";
export * from "./io/readers";
export * from "./io/urls";
export * from "./lang/arithmetic";
export * from "./lang/arrays";
export * from "./lang/exceptions";
export * from "./lang/number-text";
export * from "./lang/objects";
export * from "./lang/programs";
export * from "./lang/strings";
export * from "./lang/system";
export * from "./math/big-decimal";
export * from "./shuffles";
export * from "./spark";
export * from "./text/decimal-format";
export * from "./text/format";
export * from "./text/joining";
export * from "./text/regex";
export * from "./time/dates";
export * from "./util/collections";
export * from "./util/descending-map";
export * from "./util/functions";
export * from "./util/map-views";
export * from "./util/maps";
export * from "./util/priority-queue";
export * from "./util/random";
export * from "./util/streams";

module.exports = directExports(exports as Record<string, unknown>);
