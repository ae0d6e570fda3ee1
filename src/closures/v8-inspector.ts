import type { Runtime, Session } from "node:inspector";
import { SparkError } from "../errors";
import type { Binding } from "./travel";

/** What V8 knows about a function and JavaScript does not tell. The session is in-process and opens no port. */

export interface ClosureScope {
  /** "Block", "Closure (outer)", "Module", "With Block", "Script" or "Global". */
  description: string;
  /** The scope's captured variables, as they are now. */
  object: Record<string, unknown>;
}

export interface FunctionInternals {
  /** Innermost first. */
  scopes?: ClosureScope[];
  location?: { scriptId: string; lineNumber: number; columnNumber: number };
  binding?: Binding;
}

const GROUP = "tsrdd";
/** Values cross between this module and the inspector through here, so that none is copied or printed. */
const tray: { value?: unknown } = {};
const scriptUrls = new Map<string, string>();
let session: Session | undefined;
let trayId = "";

function post<Result>(method: string, parameters?: object): Result {
  let outcome: { error: Error | null; result: unknown } | undefined;
  connected().post(method, parameters, (error, result) => (outcome = { error, result }));
  if (!outcome || outcome.error) throw unsupported(outcome?.error);
  return outcome.result as Result;
}

function connected(): Session {
  if (session) return session;
  try {
    const opened = new (require("node:inspector") as typeof import("node:inspector")).Session();
    opened.connect();
    session = opened;
  } catch (cause) {
    throw unsupported(cause);
  }
  session.on("Debugger.scriptParsed", ({ params }) => scriptUrls.set(params.scriptId, params.url));
  Reflect.set(globalThis, "__tsrddTray", tray);
  trayId = post<Runtime.EvaluateReturnType>("Runtime.evaluate", { expression: "__tsrddTray" }).result.objectId!;
  Reflect.deleteProperty(globalThis, "__tsrddTray");

  const witness = "seen";
  if (internalsOf(() => witness).scopes?.[0].object.witness !== witness) {
    session = undefined;
    throw unsupported(undefined);
  }
  return session;
}

function unsupported(cause: unknown): SparkError {
  return new SparkError(
    `tsrdd reads the variables that a function captures through node:inspector, and this Node (${process.version}) ` +
      "does not show them. Use an official build of Node 20.19 or later, without --permission.",
    { cause },
  );
}

function onTray(functionDeclaration: string, args: Runtime.CallArgument[] = []): Runtime.RemoteObject {
  const call = { objectId: trayId, functionDeclaration, arguments: args, objectGroup: GROUP };
  return post<Runtime.CallFunctionOnReturnType>("Runtime.callFunctionOn", call).result;
}

/** The real value behind one of the inspector's handles. */
function fetch({ objectId, value, unserializableValue }: Runtime.RemoteObject): unknown {
  onTray("function (value) { this.value = value; }", [{ objectId, value: value as unknown, unserializableValue }]);
  return tray.value;
}

export function internalsOf(fn: object): FunctionInternals {
  connected();
  tray.value = fn;
  try {
    const { objectId } = onTray("function () { return this.value; }");
    const listed = post<Runtime.GetPropertiesReturnType>("Runtime.getProperties", { objectId, ownProperties: true });
    const internal = new Map(listed.internalProperties?.map(({ name, value }) => [name, value!]));
    const read = (name: string): unknown => (internal.has(name) ? fetch(internal.get(name)!) : undefined);
    const target = read("[[TargetFunction]]") as object | undefined;
    const scopes = read("[[Scopes]]") as ArrayLike<ClosureScope> | undefined;
    return {
      scopes: scopes && Array.from(scopes),
      location: internal.get("[[FunctionLocation]]")?.value as FunctionInternals["location"],
      binding: target && { target, receiver: read("[[BoundThis]]"), args: Array.from(read("[[BoundArgs]]") as []) },
    };
  } finally {
    tray.value = undefined;
    post("Runtime.releaseObjectGroup", { objectGroup: GROUP });
  }
}

/** The URL or path of a script. Listing scripts takes tens of milliseconds, so it is done only for an unknown one. */
export function scriptUrl(scriptId: string): string {
  if (!scriptUrls.has(scriptId)) debugging(() => undefined);
  return scriptUrls.get(scriptId) ?? "";
}

/** A script's text as V8 got it, which a loader may have compiled from something else. */
export function scriptSource(scriptId: string): string {
  return debugging(() => post<{ scriptSource: string }>("Debugger.getScriptSource", { scriptId }).scriptSource);
}

function debugging<T>(body: () => T): T {
  post("Debugger.enable");
  try {
    return body();
  } finally {
    post("Debugger.disable");
  }
}
