/** What Python means where plain TypeScript would mean something else. Translations reach this as `py`. */

import { directExports } from "../direct-exports";
import { MODULES } from "./modules";

export { call, delattr, getattr, hasattr, setattr, vars } from "./attributes";
export * from "./built-ins/constructors";
export * from "./built-ins/functions";
export { giving, startedFrom, sumOfFloats, taking, typed } from "./built-ins/hints";
export { lent } from "./built-ins/lending";
export * as python2 from "./built-ins/python-2";
export { bin, divmod, hex, oct, pow, round, toFloat } from "./built-ins/numeric";
export { callable as asFunction, invoke, kw, named, signature } from "./calls";
export { dataclass, MEMBERS as dataclasses } from "./classes/dataclasses";
export { extensible, TupleClass } from "./classes/bases";
export { Enum } from "./classes/enums";
export { callSuper, defineMethod, PyObject as object, readSuper } from "./classes/object";
export { assigned, attributesAt, caught, excInfo, isSequenceOf, raised, valuesAt, With } from "./classes/statements";
export { and, compare, eq, ge, gt, is, le, lt, ne, NotImplemented, or, truth } from "./comparing";
export * from "./errors";
export { iter, iterate, len, next, unpack, unpackNested } from "./iteration";
export { imported } from "./imported";
export { dictOf, setOf } from "./keys";
export * from "./operators";
export { repr } from "./repr";
export { deleteItem, isIn, item, setItem, Slice, slice } from "./subscripts";
export { isinstance, issubclass, type } from "./types";
export { asFloat, asList, plain } from "./values";
export { open } from "./modules/files/file";
export { input } from "./modules/sys";
export { format } from "./text/format-spec";
export { ascii, bytes } from "./text/tables";

// Each module is loaded when it is first read, as in `py.re.split(…)`.
for (const [name, get] of Object.entries(MODULES))
  if (!name.includes(".")) Object.defineProperty(exports, name, { get });

/** The guard around a call of Spark at the prompt. It is loaded on first use, since no task needs it. */
export function onSpark(self: unknown, name: string, ...args: unknown[]): unknown {
  return (require("./spark/prompt") as typeof import("./spark/prompt")).onSpark(self, name, ...args);
}

module.exports = directExports(exports as Record<string, unknown>);
