import fs from "node:fs";
import { expect, it } from "vitest";
import { folderWith } from "../support/folders";
import { mustRun } from "../support/processes";
import { runScala, SPARK_FLAGS, sparkCommand, sparkEnvironment } from "../support/spark";
import { ANSWERS_FILE, EXAMPLES, readAnswers } from "../translate/examples";

const SCALA = `import org.apache.spark.{SparkConf, SparkContext}
object Main {
  def json(value: Any): String = value match {
    case null | None => "null"
    case Some(inner) => json(inner)
    case letter: Char => json(letter.toString)
    case text: String => "\\"" + text.flatMap(c => if (c < ' ' || c == '"' || c == '\\\\') "\\\\" + "u%04x".format(c.toInt) else c.toString) + "\\""
    case items: Array[_] => json(items.toSeq)
    case items: Iterable[_] => items.toSeq.map(json).mkString("[", ",", "]")
    case tuple: Product => json(tuple.productIterator.toSeq)
    case other => other.toString
  }
  def main(args: Array[String]): Unit = {
    val sc = new SparkContext(new SparkConf())
    ${EXAMPLES.Scala.map(code => `println("answer " + json({\n${code}\n}))`).join("\n")}
  }
}`;

const PYTHON = `import ast, json
from pyspark import SparkContext
sc = SparkContext()
for code in json.load(open("examples.json")):
    *statements, last = ast.parse(code).body
    names = {"sc": sc, "__name__": "__main__"}
    exec(compile(ast.Module(statements, []), "example", "exec"), names)
    print("answer", json.dumps(eval(compile(ast.Expression(last.value), "example", "eval"), names), default=list))
`;

it("the recorded answers to the translator's examples are those of Spark and PySpark", () => {
  const cwd = folderWith({ "main.py": PYTHON, "examples.json": JSON.stringify(EXAMPLES.Python) });
  const answersIn = output => Array.from(output.matchAll(/^answer (.*)/gm), match => JSON.parse(match[1]));
  const answers = {
    Scala: answersIn(runScala(cwd, SCALA)),
    Python: answersIn(
      mustRun(sparkCommand("spark-submit"), [...SPARK_FLAGS, "main.py"], { cwd, env: sparkEnvironment() }),
    ),
  };
  if (process.env.RECORD) fs.writeFileSync(ANSWERS_FILE, JSON.stringify(answers));
  expect(answers).toEqual(readAnswers());
});
