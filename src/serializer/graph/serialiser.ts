import { serialize } from "node:v8";
import { crc32 } from "node:zlib";
import { SharedVariables } from "../../closures/captures";
import { indexModules, indexPackageOf, moduleReference, preferReference } from "../../closures/modules/exports";
import { builtInReference, indexBuiltIns } from "../../values/built-ins";
import { constantsOf, type StaticField } from "./constants";
import { functionNode } from "./function-nodes";
import type { Graph, GraphNode, Reference, Slot } from "./graph";
import { identityOf } from "./identity";
import { objectNode } from "./object-nodes";
import { type CheckpointFolders, portable } from "./portable-modules";
import { notePrototype } from "./prototypes";
import { type Part, Reach } from "./reach";
import { Refusal, type Trail } from "./refusal";
import { Uses } from "./uses";

export type Purpose =
  /** A stage's functions, or any values that may share parts. */
  | "graph"
  /** The values come out sharing no data, so that changing one cannot change another. */
  | "rows"
  /** As rows, but a class's constant becomes a new object like any other. */
  | "copy"
  /** Its functions get an identity, so that later jobs can bring their variables up to date. */
  | "broadcast"
  /** Code that changes modules, so even a module's plain data goes by name. */
  | "set-up";

export interface Serialised {
  bytes: Uint8Array;
  uses: Uses;
  /** The same for graphs that hold the same functions, whatever values those capture. */
  codeHash: number;
  /** Whether one function assigns a variable that another uses. */
  sharesVariables: boolean;
}

/** Turns values, with the functions among them and all that those capture, into bytes. Throws a `Refusal`. */
export function serialise(
  values: readonly unknown[],
  purpose: Purpose = "graph",
  folders?: CheckpointFolders,
): Serialised {
  refreshReferences(false);
  const serialiser = new Serialiser(purpose, folders);
  serialiser.add(values);
  return serialiser.finish();
}

export function refreshReferences(afresh: boolean): void {
  indexBuiltIns(afresh);
  indexModules(afresh);
}

/** A walk over a graph of values, breadth first. It reads each value as it is when that is added. */
export class Serialiser {
  readonly sharedVariables = new SharedVariables();
  /** Whether the value at hand was reached through a function. */
  inCode = false;
  /** Which of the values that are being added the walk is in. */
  root = 0;
  /** Only after something has been refused, since few graphs have parts to withhold. */
  reach: Reach | undefined;
  private readonly roots: Slot[] = [];
  private readonly nodes: GraphNode[] = [];
  /** Code, and what it captures, is serialised once. So is all data, unless the values are rows. */
  private readonly slotsOfShared = new Map<unknown, [number]>();
  private readonly slotsInRow = new Map<unknown, [number]>();
  private readonly constants = new Map<unknown, Map<object, StaticField>>();
  private pending: [position: number, trail: Trail, inCode: boolean][] = [];
  private slots = 0;
  private part: Part | undefined;

  constructor(
    readonly purpose: Purpose,
    /** Set for a checkpoint, which must name its modules in a way that outlasts a move. */
    readonly folders?: CheckpointFolders,
    readonly uses = new Uses(),
  ) {}

  add(values: readonly unknown[]): void {
    const [roots, nodes] = [this.roots.length, this.nodes.length];
    for (let refreshed = false; ; refreshed = true) {
      try {
        return this.walk(values);
      } catch (thrown) {
        if (!(thrown instanceof Refusal)) throw thrown;
        this.rollBack(roots, nodes);
        // Modules gain exports lazily, so what was refused may have a name by now.
        if (!refreshed) refreshReferences(true);
        else if (thrown.steps.some(({ value }) => indexPackageOf(value))) continue;
        else if (thrown.steps.some(({ value }) => Object(value) === value && preferReference(value!))) continue;
        else if (!this.reach) this.reach = new Reach();
        else if (!this.reach.withhold(thrown)) throw thrown;
      }
    }
  }

  /** About how many bytes of heap deserialising takes. Each object is a node of the graph before it is an object again. */
  get weight(): number {
    return this.nodes.length * 400 + this.slots * 24;
  }

  finish(): Serialised {
    this.sharedVariables.assignCells();
    const { roots, nodes, uses } = this;
    let codeHash = 0;
    for (const node of nodes) {
      if (node.type === "function") codeHash = crc32(node.code, codeHash);
      else if (node.type === "reference") codeHash = crc32(node.reference.path.join(), codeHash);
    }
    return {
      bytes: serialize({ roots, nodes } satisfies Graph),
      uses,
      codeHash,
      sharesVariables: this.sharedVariables.hasCells,
    };
  }

  /** A value's place in the graph. Its node is made later, so that depth costs no stack. */
  slot(value: unknown, from: Trail | undefined, step: Trail["step"], label: Trail["label"] = ""): Slot {
    this.slots++;
    if (value === null || (typeof value !== "object" && typeof value !== "function" && typeof value !== "symbol"))
      return value as Slot;
    const inCode = this.inCode || step === "hidden";
    const isRow = this.purpose === "rows" || this.purpose === "copy";
    const isOwnedByRow = isRow && !inCode && typeof value === "object" && !this.staticFieldOf(value);
    const serialised = isOwnedByRow ? this.slotsInRow : this.slotsOfShared;
    let slot = serialised.get(value);
    if (!slot) {
      slot = [this.nodes.length++];
      serialised.set(value, slot);
      this.pending.push([slot[0], { from, step, label, value, part: this.part }, inCode]);
    }
    return slot;
  }

  /** The place of an object that others inherit from. See prototypes.ts. */
  prototypeSlot(prototype: unknown, from: Trail): Slot {
    const slot = this.slot(prototype, from, "hidden");
    if (!Array.isArray(slot) || !notePrototype(prototype as object)) return slot;
    // The walk may have met it already, as the value of a variable.
    const node = this.nodes[slot[0]] as GraphNode | undefined;
    if (node?.type === "object") {
      node.identity = identityOf(prototype as object);
      this.uses.addClass(prototype as object, this.root);
    }
    return slot;
  }

  /** The place of a method, as a member of its prototype. */
  member(prototype: object, key: string, trail: Trail): Slot {
    const of = this.slot(prototype, trail, "hidden");
    return [this.nodes.push({ type: "member", of, key }) - 1];
  }

  /** Serialises a part that code can reach only by one of some names. If it is refused, `withhold` is called. */
  ifReachable(part: Part, names: string[], serialise: () => void, withhold: (why: string) => void): void {
    const { reach } = this;
    const why = reach?.refusalOf(part);
    if (!reach) serialise();
    else if (why !== undefined) withhold(why);
    else {
      reach.whenMentioned(names, () => {
        [this.part, this.inCode] = [part, true];
        serialise();
        this.part = undefined;
      });
    }
  }

  /** The field of its own class that holds an object, if there is one. */
  staticFieldOf(value: object): StaticField | undefined {
    const prototype = Object.getPrototypeOf(value) as object | null;
    if (prototype === null || prototype === Object.prototype || prototype === Array.prototype) return undefined;
    if (this.purpose === "copy" && !this.inCode) return undefined;
    if (!this.constants.has(prototype)) this.constants.set(prototype, constantsOf(prototype));
    return this.constants.get(prototype)!.get(value);
  }

  referenceNode(value: object, reference: Reference): GraphNode {
    this.uses.addExport(value, reference, this.root);
    return { type: "reference", reference: this.folders ? portable(reference, this.folders) : reference };
  }

  private walk(values: readonly unknown[]): void {
    this.reach?.begin();
    values.forEach((value, index) => {
      [this.inCode, this.root] = [false, index];
      this.roots.push(this.slot(value, undefined, "root", index));
      this.makePending();
      if (index < values.length - 1) this.slotsInRow.clear();
    });
    this.root = 0;
    while (this.reach?.addNext()) this.makePending();
    this.slotsInRow.clear();
  }

  private makePending(): void {
    for (const [position, trail, inCode] of this.pending) {
      this.inCode = inCode;
      this.nodes[position] = this.node(trail);
    }
    this.pending = [];
  }

  private rollBack(roots: number, nodes: number): void {
    [this.roots.length, this.nodes.length, this.pending, this.part] = [roots, nodes, [], undefined];
    this.slotsInRow.clear();
    for (const [value, [position]] of this.slotsOfShared) if (position >= nodes) this.slotsOfShared.delete(value);
    this.sharedVariables.keepOnly(fn => this.slotsOfShared.has(fn));
  }

  private node(trail: Trail): GraphNode {
    const value = trail.value as WeakKey;
    if (typeof value === "symbol" && Symbol.keyFor(value) !== undefined) {
      return { type: "symbol", description: value.description };
    }
    const builtIn = builtInReference(value);
    if (value === globalThis) this.uses.usesAnyGlobal = true;
    if (builtIn) return { type: "reference", reference: builtIn };
    if (typeof value === "symbol") {
      return { type: "symbol", description: value.description, identity: identityOf(value) };
    }
    const exported = moduleReference(value, this.purpose === "set-up");
    if (exported) return this.referenceNode(value, exported);
    return typeof value === "function" ? functionNode(value, trail, this) : objectNode(value, trail, this);
  }
}
