import { capture } from "../closures/captures";
import { type FieldSyntax, fieldSyntaxOf } from "../closures/field-uses";
import { type FreeVariable, type FunctionSyntax, syntaxOf } from "../closures/function-syntax";
import { isEngineExport } from "../closures/modules/exports";
import { partials } from "../closures/partial";
import { type ClosureScope, internalsOf } from "../closures/v8-inspector";
import { contentOf } from "../values/kinds";
import { structureOf } from "../values/structure";
import type { Aggregator, Operation, Output } from "./operation";
import type { RddNode } from "./rdd-node";

/** Adds to a stage's operations what an executor must know of their functions, or can use to run them faster. */

/** A line is split soon after it is read, and its fields seldom go far. Each function that is looked at costs time. */
const MOST_SEARCHED = 64;
const MOST_AFTER_SPLIT = 8;

/** Globals through which a function can see or change nothing else. */
const SEALED = ["Array", "Infinity", "Map", "Math", "NaN", "Number", "Set", "String", "parseFloat", "parseInt"];

/** By source, for the functions whose analysis did not depend on what they capture. */
const knownFields = new WeakMap<FunctionSyntax, FieldSyntax | undefined>();

export function annotatedOperations(nodes: RddNode[]): Operation[] {
  const operations = nodes.map(({ spec }) => spec.operation);
  const readsFile = nodes.some(({ spec }) => spec.className === "HadoopRDD");
  const firstSplit = operations
    .slice(0, readsFile ? MOST_SEARCHED : 0)
    .findIndex(operation => "f" in operation && sourceOf(doerOf(operation.f)).includes(".split("));
  return operations.map((operation, at) => {
    if (!("f" in operation)) return withAggregatorKnown(operation);
    const functions = functionsIn(operation.f);
    const isAsync = functions.some(f => String(Reflect.get(f, Symbol.toStringTag)).startsWith("Async"));
    const isBuiltIn = operation.kind === "partitions" && functions.every(isEngineExport);
    const fields =
      firstSplit >= 0 && at >= firstSplit && at < firstSplit + MOST_AFTER_SPLIT && fieldsIn(doerOf(operation.f));
    return { ...operation, ...(isAsync && { isAsync }), ...(isBuiltIn && { isBuiltIn }), ...(fields && { fields }) };
  });
}

export function withAggregatorKnown<Work extends Operation | Output>(work: Work): Work {
  const { aggregator } = work as { aggregator?: Aggregator };
  if (!aggregator) return work;
  const [ofValues, ofCombiners] = [aggregator.mergeValue, aggregator.mergeCombiners].map(f => syntaxOf(sourceOf(f)));
  const known = {
    ...(aggregator.reduces && ofValues?.isArithmetic && { isArithmetic: true }),
    ...(work.kind === "shuffle" && !aggregator.reduces && isSelfContained(aggregator) && { isSelfContained: true }),
    ...(ofValues?.returns && { mergeValueReturns: JSON.stringify(ofValues.returns) }),
    ...(ofCombiners?.returns && { mergeCombinersReturns: JSON.stringify(ofCombiners.returns) }),
  };
  return { ...work, aggregator: { ...aggregator, ...known } };
}

/** Whether the combiners are new objects of the standard kinds, which are made from nothing but the values. */
function isSelfContained({ create, mergeValue }: Aggregator): boolean {
  const [zero] = partials.get(create)?.args ?? [];
  const isSealed = (f: object): boolean => {
    const syntax = syntaxOf(sourceOf(f));
    if (!syntax || syntax.obstacle || /\bthis\b/.test(syntax.code) || syntax.imports) return false;
    return syntax.free.every(({ name }) => SEALED.includes(name)) && syntax.free.every(globalsOf(f));
  };
  return (
    (partials.has(create) ? typeof zero === "object" && isPlainData(zero) : isSealed(create)) && isSealed(mergeValue)
  );
}

function isPlainData(value: unknown, depth = 0): boolean {
  if (typeof value !== "object" || value === null) return typeof value !== "function";
  const structure = structureOf(value);
  if (depth > 3 || structure.kind === undefined || structure.form !== "ordinary") return false;
  if (![Object, Array, Set, Map].some(({ prototype }) => prototype === structure.prototype)) return false;
  const parts = [
    ...Array.from(contentOf(value, structure.kind)),
    ...structure.keys.map(key => Reflect.get(value, key) as unknown),
  ];
  return parts.every(part => isPlainData(part, depth + 1));
}

/** Gives the test of whether a variable that a function uses is the standard one of its name. */
function globalsOf(f: object): (variable: FreeVariable) => boolean {
  let scopes: ClosureScope[] | undefined;
  return variable => !variable.assigned && !capture(variable, (scopes ??= internalsOf(f).scopes ?? []));
}

function fieldsIn(f: object): FieldSyntax | undefined {
  const syntax = syntaxOf(sourceOf(f));
  if (syntax?.form !== "expression" || syntax.isClass || syntax.obstacle) return undefined;
  if (knownFields.has(syntax)) return knownFields.get(syntax);
  const isGlobal = globalsOf(f);
  let isAsked = false;
  const fields = fieldSyntaxOf(sourceOf(f), name => {
    isAsked = true;
    return isGlobal(syntax.free.find(free => free.name === name)!);
  });
  if (!isAsked) knownFields.set(syntax, fields);
  return fields;
}

/** For `line => parse(line)` it is `parse`. */
function doerOf(f: object): object {
  const [, , callee] = /^\(?(\w+)\)? *=> *(\w+)\(\1\)$/.exec(sourceOf(f)) ?? [];
  const variable = callee && syntaxOf(sourceOf(f))?.free.find(({ name }) => name === callee);
  const doer = variable && capture(variable, internalsOf(f).scopes ?? [])?.value;
  return typeof doer === "function" ? doer : f;
}

/** A function, or if an operator has wrapped some, those and the wrapper. */
function functionsIn(f: object): object[] {
  const wrapping = partials.get(f);
  if (!wrapping) return [f];
  return [wrapping.target, ...wrapping.args.flatMap(arg => (typeof arg === "function" ? functionsIn(arg) : []))];
}

function sourceOf(f: object): string {
  return Function.prototype.toString.call(f);
}
