import { serialize } from "node:v8";
import { ClosureError } from "../errors";
import { Refusal } from "../serializer/graph/refusal";
import { serialise, Serialiser } from "../serializer/graph/serialiser";
import { Uses } from "../serializer/graph/uses";
import { type CallSite, describeSite } from "./call-site";
import { annotatedOperations, withAggregatorKnown } from "./known-functions";
import type { Output } from "./operation";
import type { RddNode } from "./rdd-node";
import { describeSurroundings, modulesOf, type ProcessState, type Surroundings } from "./surroundings";

/** A function that each executor runs once, before its next task. */
export interface SetUp {
  id: number;
  site: CallSite;
  code: Uint8Array;
}

/** On the driver, a set-up also has what it uses, and the state that its modules had there when it was made. */
export interface RegisteredSetUp {
  setUp: SetUp;
  uses: Uses;
  modules: Surroundings["modules"];
}

/** All the code that a stage's tasks are given. */
export interface Cargo {
  /** Serialised: the `Operation` of each node, the stage's `Output`, and the classes that its rows may belong to. */
  functions: Uint8Array;
  surroundings: Surroundings;
  setUps: SetUp[];
  /** Whether the functions are sure to mean what their syntax says: no standard object is changed, nor one function by another. */
  trustsSyntax: boolean;
}

/** Serialises a stage's functions with the values that they capture now. `site` is the call that ends the stage. */
export function serialiseStage(
  nodes: RddNode[],
  output: Output,
  site: CallSite,
  state: ProcessState,
): { code: Uint8Array; codeHash: number; replaced: object[] } {
  const last = nodes.at(-1)!;
  const { driver } = last;
  const arriving = new Set(nodes.flatMap(classesArrivingAt));
  let serialised;
  try {
    // `cutStages` has looked for new modules, which takes a while, once for all its stages.
    const serialiser = new Serialiser("graph");
    serialiser.add([...annotatedOperations(nodes), withAggregatorKnown(output), [...arriving]]);
    serialised = serialiser.finish();
  } catch (thrown) {
    throw thrown instanceof Refusal ? cannotBeSent(nodes.at(thrown.root)?.site ?? site, thrown) : thrown;
  }
  // An action's own classes are in no row of the RDD, and should not be sent with its later jobs.
  const made = [...serialised.uses.classes].filter(([, root]) => root !== nodes.length || output.kind === "shuffle");
  last.rowClasses = [...new Set([...arriving, ...made.map(([each]) => each)])];

  const setUps = [...driver.setUps];
  const uses = new Uses();
  for (const each of [serialised, ...setUps]) uses.addAll(each.uses);
  const surroundings = describeSurroundings(uses, state);
  // A set-up may make a module differ from the driver's on purpose. Only later changes on the driver are of concern.
  const accountedFor = new Set(setUps.flatMap(({ modules }) => modules.map(({ state }) => state.join())));
  surroundings.modules = surroundings.modules.filter(
    ({ state }) => accountedFor.size === 0 || !accountedFor.has(state.join()),
  );
  const changesStandard = setUps.length > 0 || surroundings.globals.some(({ path }) => path.length > 1);
  const cargo: Cargo = {
    functions: serialised.bytes,
    surroundings,
    setUps: setUps.map(({ setUp }) => setUp),
    trustsSyntax: !changesStandard && !serialised.sharesVariables,
  };
  return { code: serialize(cargo), codeHash: serialised.codeHash, replaced: [...uses.replaced] };
}

let nextSetUpId = 0;

export function serialiseSetUp(f: () => unknown, site: CallSite): RegisteredSetUp {
  try {
    const { bytes, uses } = serialise([f], "set-up");
    return { setUp: { id: nextSetUpId++, site, code: bytes }, uses, modules: modulesOf(uses) };
  } catch (thrown) {
    throw thrown instanceof Refusal ? cannotBeSent(site, thrown) : thrown;
  }
}

function cannotBeSent(site: CallSite, refusal: Refusal): ClosureError {
  return new ClosureError(`${describeSite(site)} cannot be sent to the executors: ${refusal.explain("its argument")}`);
}

/** The classes of rows that no function of this stage makes: those of a collection, a shuffle or a checkpoint. */
function classesArrivingAt(node: RddNode): object[] {
  const shuffled = node.dependencies.filter(({ kind }) => kind === "shuffle").map(({ parent }) => parent);
  return [node, ...shuffled].flatMap(({ rowClasses }) => rowClasses);
}
