/**
 * The form in which values travel: a flat list of nodes that point at each other by position. Being flat, it holds
 * cycles and any depth of nesting, and `v8.serialize` can write it.
 */
export interface Graph {
  roots: Slot[];
  nodes: GraphNode[];
}

/** A primitive as itself, or the position of a node in a list of one. */
export type Slot = string | number | boolean | bigint | null | undefined | [position: number];

/** Own properties. Ordinary ones are in `plain` as key, value, key, value. */
export interface Properties {
  plain: Slot[];
  special?: { key: Slot; enumerable: boolean; value?: Slot; get?: Slot; set?: Slot }[];
}

/** What any object can have beside its contents. `prototype` is absent when it is the usual one. */
export interface Extras {
  prototype?: Slot;
  properties?: Properties;
}

/** Where to find a value that the other side has too. With no `module`, the path starts at `globalThis`. */
export interface Reference {
  module?: string;
  path: string[];
  /** The compiled form of the TypeScript files that loading the module will need. */
  compiled?: [file: string, code: string][];
}

/** A variable that a function uses but does not declare. Functions that share a variable give it one `cell`. */
export interface Variable {
  name: string;
  value: Slot;
  cell?: number;
}

export interface FunctionNode extends Extras {
  type: "function";
  code: string;
  form: "expression" | "method";
  strict: boolean;
  name: string;
  variables: Variable[];
  /** The variables that are read as soon as `code` is evaluated, such as a class's superclass. */
  eager: string[];
  /** Set for constructors, so that instances that come back belong to the class that was sent. */
  identity?: string;
  /** What was added to the function's `prototype` after it was declared. */
  instanceSide?: Extras;
}

export type GraphNode =
  | FunctionNode
  | ({ type: "object" | "error" } & Extras)
  | ({ type: "array" | "set" | "map"; items: Slot[] } & Extras)
  /** Something that `v8.serialize` copies faithfully: a date, a pattern, binary data. */
  | ({ type: "clone"; value: object } & Extras)
  /** A built-in object that its constructor can make again from plain arguments. */
  | ({ type: "construct"; constructor: Slot; args: unknown[] } & Extras)
  | { type: "reference"; reference: Reference }
  | { type: "member"; of: Slot; key: Slot }
  | { type: "bound"; target: Slot; receiver: Slot; args: Slot[] }
  | { type: "require"; folder: string }
  | { type: "symbol"; description: string | undefined; identity?: string };
