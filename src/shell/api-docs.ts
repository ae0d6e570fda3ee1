import { readFileSync } from "node:fs";
import path from "node:path";
import type * as TypeScript from "typescript";

/** Reads the doc comments of the public API from its type declarations, for `:doc` and the reference page. */

export interface DocEntry {
  /** The class that it is a member of. Absent for a class or a function. */
  owner?: string;
  name: string;
  signatures: string[];
  summary: string;
  category?: string;
  example: string;
}

export function readApiDocs(declarations = path.join(__dirname, "..")): DocEntry[] {
  const ts = require("typescript") as typeof TypeScript;
  const open = (name: string): TypeScript.SourceFile => {
    const file = path.join(declarations, `${name}.d.ts`);
    return ts.createSourceFile(file, readFileSync(file, "utf8"), ts.ScriptTarget.Latest, true);
  };

  const entries: DocEntry[] = [];
  const add = (node: TypeScript.NamedDeclaration, owner?: string): void => {
    const name = node.name?.getText();
    const doc = ts.getJSDocCommentsAndTags(node).find(ts.isJSDoc);
    const signature = ts.isClassDeclaration(node) ? constructorOf(node) : [simplified(node.getText())];
    const previous = entries.at(-1);
    if (previous && previous.name === name && previous.owner === owner) {
      if (!ts.isSetAccessor(node)) previous.signatures.push(...signature);
      return;
    }
    const tag = (tagName: string): string | undefined =>
      ts.getTextOfJSDocComment(doc?.tags?.find(each => each.tagName.text === tagName)?.comment);
    const summary = ts.getTextOfJSDocComment(doc?.comment)?.replace(/\s*\n\s*/g, " ");
    const example = tag("example");
    if (name && summary && example)
      entries.push({ owner, name, signatures: signature, summary, category: tag("category"), example });
  };
  const constructorOf = (node: TypeScript.ClassDeclaration): string[] => {
    const isAbstract = node.modifiers?.some(modifier => modifier.kind === ts.SyntaxKind.AbstractKeyword);
    const texts = node.members.filter(ts.isConstructorDeclaration).map(member => simplified(member.getText()));
    return texts
      .filter(text => !isAbstract && !text.startsWith("private"))
      .map(text => text.replace("constructor", `new ${node.name!.text}`));
  };

  for (const statement of open("index").statements) {
    if (!ts.isExportDeclaration(statement) || !statement.exportClause || !ts.isNamedExports(statement.exportClause))
      continue;
    const exported = statement.exportClause.elements.map(element => element.name.text);
    for (const node of open((statement.moduleSpecifier as TypeScript.StringLiteral).text).statements) {
      if (!(ts.isClassDeclaration(node) || ts.isFunctionDeclaration(node)) || !exported.includes(node.name!.text))
        continue;
      add(node);
      if (ts.isClassDeclaration(node)) for (const member of node.members) add(member, node.name!.text);
    }
  }
  return entries;
}

/** A declaration without what only the type checker needs. */
function simplified(declaration: string): string {
  return declaration
    .replace(/\s+/g, " ")
    .replace(/^export declare function |;$| extends Row|(?<=[( ])_(?=[a-z])/g, "")
    .replace(/this: (?:\w+<[^>]*>|Numbers)(?:, )?/, "")
    .replace(/NoInfer<(\w+)>/g, "$1")
    .replace(/Tupled<(\w+)>/g, "$1")
    .replace(/^get (\w+)\(\)/, "$1")
    .replace(/^((?:static )?\w+)<[^(]*>\(/, "$1(");
}
