import path from "node:path";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { ALL_FIELDS, fieldSyntaxOf } from "../../src/closures/field-uses";
import { splitLines } from "../../src/io/text/lines";
import { ownContext, sharedContext, thrownBy } from "../support/contexts";
import { folderWith } from "../support/folders";

const fileOf = text => path.join(folderWith({ "lines.txt": text }), "lines.txt");
const compiled = source => (0, eval)(`(${source})`);

describe("a function's syntax", () => {
  const usesIn = source => fieldSyntaxOf(source, () => true)?.split?.uses;

  it.each([
    ["l => { const f = l.split(','); return [f[0], Number(f[2])]; }", 0b1, 0b100],
    ["l => { const [a, , b, unread] = l.trim().split(','); return [+a, b, b * 2]; }", 0b100, 0b1],
    ["l => { if (l.startsWith('#')) return []; return [parseInt(l.split(',')[1], 10)]; }", 0, 0b10],
    ["l => parseInt(l.split(',')[1], 16)", 0b10, 0],
    ["l => l.split(',').map(x => +x)", 0, ALL_FIELDS],
    ["l => l.split(',').map(parseInt)", ALL_FIELDS, 0],
    ["l => { const f = l.split(','); f[0] = 1; return +f[1]; }", ALL_FIELDS, 0b10],
    ["l => { const f = l.split(','), Number = x => x; return Number(f[0]); }", 0b1, 0],
  ])("shows which fields %s uses", (source, text, numbers) => {
    expect(usesIn(source)).toMatchObject({ text, numbers });
  });

  it.each([
    "l => other(l) + l.split(',')[0]",
    "l => (l ? l.split(',')[0] : other(l))",
    "l => () => l.split(',')[0]",
    "l => { l = l + l; return l.split(',')[0]; }",
    "l => l.split('.')[0]",
    "l => l.split(',', 2)[0]",
    "function (l) { const f = l.split(','); return eval('f'); }",
  ])("does not foresee the split in %s", source => {
    expect(usesIn(source)).toBeUndefined();
  });
});

describe("the fields of a file's lines", () => {
  const sc = sharedContext({ master: "local[1]" });
  const digits = fc.string({ unit: fc.constantFrom(..."0001239"), maxLength: 17, size: "max" });
  const field = fc.oneof(
    fc.nat(999).map(String),
    fc.tuple(fc.constantFrom("", "", "-"), digits, fc.constantFrom("", "."), digits).map(parts => parts.join("")),
    fc.constantFrom(
      "",
      "0",
      "-0",
      "0.0",
      "-0.0",
      ".5",
      "5.",
      ".",
      "-",
      "--1",
      "1-",
      "1.2.3",
      "0.0000001",
      "2147483648",
    ),
    fc.constantFrom("1e3", "0x10", " 7", "7 ", "12abc", "NaN", "北京", "😀", "１２"),
  );
  const line = fc.oneof(
    { weight: 9, arbitrary: fc.array(field, { maxLength: 5 }) },
    fc.array(field, { minLength: 29, maxLength: 36 }),
  );
  const ended = fc.tuple(line, fc.constantFrom("\n", "\n", "\r\n", "\r")).map(([fields, end]) => fields.join() + end);
  const text = `${fc.sample(ended, { seed: 5, numRuns: 4000 }).join("")}1,2`;
  const [file, lines] = [fileOf(text), text.split(/\r\n|\r|\n/)];

  it.each([
    ["map l => { const f = l.split(','); return [Number(f[0]), parseInt(f[1]), parseFloat(f[2]), f[3]]; }"],
    ["map l => { const f = l.split(','); return [f.length, +f[1], f[1], -f[2], f[0] * 1]; }"],
    ["map l => { const [, a, , b] = l.trim().split(','); return [parseInt(a, 10), b]; }"],
    ["map l => { const f = l.split(','); return [+f[30], f[31], +f[33], +f[2]]; }"],
    ["map l => { const f = l.split(','); return [+f[1], l.split(',')]; }"],
    ["map l => l.split(',').map(Number)"],
    ["map l => l.split(',').map(parseFloat)"],
    ["map l => l.split(',').map(x => parseInt(x))"],
    ["flatMap l => { if (l.includes('-')) return []; return [+l.split(',')[0]]; }"],
    ["map l => { if (l.includes('-')) return l; return +l.split(',')[0]; }", "map r => String(r).split(',')"],
    ["map l => l.split(',')", "filter f => f.length > 2", "map ([a, , b]) => [a, Number(b)]"],
    ["map l => l.split(',')", "filter f => +f[0] > 5"],
    ["map l => l.split(',')", "map f => (+f[0] > 5 ? f : [])"],
    ["filter l => l.length > 9", "map l => l.slice(1)", "map l => +l.split(',')[0]"],
    ["map l => ({ split: by => l.split(by).reverse() })", "map l => +l.split(',')[0]"],
  ])("are what split gives, for %s", (...steps) => {
    const calls = steps.map(step => step.split(/ (.*)/)).map(([method, source]) => [method, compiled(source)]);
    const through = rows => calls.reduce((last, [method, f]) => last[method](f), rows);
    expect(through(sc.textFile(file, 3)).collect()).toEqual(through(lines));
  });

  it("are text for a Number of the user's own", () => {
    const Number = field => typeof field;
    const parse = line => Number(line.split(",")[0]);
    expect(
      sc
        .textFile(fileOf("1,2\n"))
        .map(line => parse(line))
        .collect(),
    ).toEqual(["string"]);
  });

  it("are whole for a function that takes another's place", () => {
    let parse = line => +line.split(",")[0];
    const swap = row => ((parse = line => line.split(",")), row);
    expect(
      sc
        .textFile(fileOf("1,2\n3,4\n"), 1)
        .map(line => parse(line))
        .map(swap)
        .collect(),
    ).toEqual([1, ["3", "4"]]);
  });

  it("are whole in the message of an error", () => {
    const fail = context =>
      thrownBy(() =>
        context
          .textFile(file, 1)
          .map(line => line.split(","))
          .map(fields => +fields[0] + fields[2].length)
          .count(),
      ).message;
    const file = fileOf("1,a,b\n2,c\n");
    expect(fail(sc)).toMatch("'2', 'c'");
    expect(fail(sc)).toBe(fail(ownContext({ master: "local[1]", "spark.tsrdd.tuned": false })));
  });
});

it("lines end at CR LF, CR or LF", () => {
  const text = fc.string({ unit: fc.constantFrom("a", "\r", "\n") });
  const agree = whole =>
    void expect(splitLines(whole)).toEqual(whole === "" ? [] : whole.replace(/(\r\n|\r|\n)$/, "").split(/\r\n|\r|\n/));
  fc.assert(fc.property(text, agree), { seed: 6, numRuns: 1000 });
});
