/** What Scala means where plain TypeScript would mean something else. Translations reach this as `scala`. */

import { directExports } from "../direct-exports";

export * from "./collections/iterators";
export * from "./collections/keyed";
export * from "./collections/maps";
export * from "./collections/ranges";
export * from "./collections/rebuilding";
export * from "./collections/sequences";
export * from "./control";
export * from "./functions";
export * from "./input";
export * from "./json";
export * from "./logging";
export * from "./spark";
export * from "./stores";
export * from "./strings";
export * from "./values/any";
export * from "./values/big-numbers";
export * from "./values/equality";
export * from "./values/hashing";
export * from "./values/options";
export * from "./values/orderings";
export * from "./values/text";

module.exports = directExports(exports as Record<string, unknown>);
