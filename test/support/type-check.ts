import path from "node:path";
import ts from "typescript";
import { ROOT } from "./folders";

/** The errors that a strict project would get in these files, against the built declarations. */
export function typeErrors(files) {
  const program = ts.createProgram(files, {
    strict: true,
    noEmit: true,
    skipLibCheck: true,
    target: ts.ScriptTarget.ES2023,
    module: ts.ModuleKind.Preserve,
    moduleDetection: ts.ModuleDetectionKind.Force,
    types: ["node"],
    typeRoots: [path.join(ROOT, "node_modules", "@types")],
    paths: { tsrdd: [path.join(ROOT, "dist", "index.d.ts")] },
  });
  return ts.getPreEmitDiagnostics(program).map(({ file, start, messageText }) => {
    const line = file?.text.split("\n")[file.getLineAndCharacterOfPosition(start).line];
    return `${line}\n${ts.flattenDiagnosticMessageText(messageText, "\n")}`;
  });
}
