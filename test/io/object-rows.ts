export class Point {
  constructor(
    public x,
    public y,
  ) {}

  sum() {
    return this.x + this.y;
  }
}

/** A row of every kind. test/fixtures/object-1 holds these, so they must not change. */
export function everyKindOfRow() {
  const cycle: any = { name: "cycle" };
  cycle.self = [cycle];
  return [
    ...["北京\ud800", 1.5, true, null, undefined, NaN, -0, -Infinity, 2n ** 70n, Symbol.for("tag")],
    ["pair", 1],
    [[1, [2, [undefined]]], { a: { b: 3n } }],
    new Map([[[1, "a"], new Set([1, "1"])]]),
    new Date(86_400_000),
    /a\/b/giu,
    new URL("file:///a?b"),
    Buffer.of(1, 2),
    Float64Array.of(0.5, -1),
    new Number(3),
    Object.assign(new RangeError("too far"), { code: 7, stack: "RangeError: too far" }),
    Object.assign(Object.create(null), { bare: true }),
    JSON.parse('{"__proto__": {"polluted": true}}'),
    new Point(1, new Point(2, 3)),
    cycle,
  ];
}
