import { capture } from "../closures/captures";
import { type FieldSyntax, fieldSyntaxOf } from "../closures/field-uses";
import { type FunctionSyntax, syntaxOf } from "../closures/function-syntax";
import { isEngineExport } from "../closures/modules/exports";
import { partials } from "../closures/partial";
import { internalsOf } from "../closures/v8-inspector";
import type { Aggregator, Operation, Output } from "./operation";

/** Adds to a stage's operations what an executor must know of their functions, or can use to run them faster. */

export function annotatedOperations(operations: Operation[]): Operation[] {
  const firstSplit = operations.findIndex(operation => "f" in operation && sourceOf(operation.f).includes(".split("));
  return operations.map((operation, at) => {
    if (!("f" in operation)) return withAggregatorKnown(operation);
    const functions = functionsIn(operation.f);
    const isAsync = functions.some(f => String(Reflect.get(f, Symbol.toStringTag)).startsWith("Async"));
    const isBuiltIn = operation.kind === "partitions" && functions.every(isEngineExport);
    const fields = firstSplit >= 0 && at >= firstSplit && at < firstSplit + MOST_AFTER_SPLIT && fieldsIn(operation.f);
    return { ...operation, ...(isAsync && { isAsync }), ...(isBuiltIn && { isBuiltIn }), ...(fields && { fields }) };
  });
}

export function withAggregatorKnown<Work extends Operation | Output>(work: Work): Work {
  const { aggregator } = work as { aggregator?: Aggregator };
  if (!aggregator) return work;
  const [ofValues, ofCombiners] = [aggregator.mergeValue, aggregator.mergeCombiners].map(f => syntaxOf(sourceOf(f)));
  const known = {
    ...(aggregator.reduces && ofValues?.isArithmetic && { isArithmetic: true }),
    ...(ofValues?.returns && { mergeValueReturns: JSON.stringify(ofValues.returns) }),
    ...(ofCombiners?.returns && { mergeCombinersReturns: JSON.stringify(ofCombiners.returns) }),
  };
  return { ...work, aggregator: { ...aggregator, ...known } };
}

/** Fields are seldom passed on further, and each function that is looked at costs a parse. */
const MOST_AFTER_SPLIT = 8;
/** By source, for the functions whose analysis did not depend on what they capture. */
const knownFields = new WeakMap<FunctionSyntax, FieldSyntax | undefined>();

function fieldsIn(f: object): FieldSyntax | undefined {
  const syntax = syntaxOf(sourceOf(f));
  if (syntax?.form !== "expression" || syntax.isClass || syntax.obstacle) return undefined;
  if (knownFields.has(syntax)) return knownFields.get(syntax);
  let scopes: ReturnType<typeof internalsOf>["scopes"];
  const fields = fieldSyntaxOf(sourceOf(f), name => {
    const variable = syntax.free.find(free => free.name === name)!;
    return !variable.assigned && !capture(variable, (scopes ??= internalsOf(f).scopes ?? []));
  });
  if (!scopes) knownFields.set(syntax, fields);
  return fields;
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
