import { parentPort } from "node:worker_threads";
import { SessionTypes } from "./session-types";

/** The type checker's thread. It answers each request in turn, with nothing if the checker fails on it. */

const types = new SessionTypes();

parentPort!.on("message", ({ method, args }: { method: keyof SessionTypes; args: never[] }) => {
  let answer;
  try {
    answer = (types[method] as (...args: never[]) => unknown)(...args);
  } catch {
    // Types only help. Code that is nested too deep for the checker may still run.
  }
  parentPort!.postMessage(answer);
});
