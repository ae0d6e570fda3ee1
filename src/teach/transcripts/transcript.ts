/** A transcript is a fenced block of Markdown that starts with the prompt. */

const FENCE = /^(\s*)(`{3,}|~{3,})(.*)$/;
const [PROMPT, CONTINUATION] = [/^tsrdd>(?: |$)/, /^ {5}\|(?: |$)/];

/** An input, and what the page says that it prints. */
export interface Entry {
  input: string;
  output: string[];
  /** Positions among the page's lines, from 0: of the prompt, and of the output's first line. */
  line: number;
  outputLine: number;
  /** Of the block, as in a list. */
  indent: string;
}

export interface Block {
  /** Positions of the opening fence, and of the line after the closing one. */
  start: number;
  end: number;
  lines: string[];
  /** Empty unless the block is a transcript. */
  entries: Entry[];
}

export function blocksIn(lines: string[]): Block[] {
  const blocks: Block[] = [];
  for (let start = 0; start < lines.length; start++) {
    const [, indent, fence, info] = FENCE.exec(lines[start]) ?? [];
    if (!fence || info.includes("`")) continue;
    const closing = lines.findIndex(
      (line, at) => at > start && line.trim().startsWith(fence) && /^[`~]+$/.test(line.trim()),
    );
    const end = closing < 0 ? lines.length : closing;
    const inside = lines
      .slice(start + 1, end)
      .map(line => (line.startsWith(indent) ? line.slice(indent.length) : line.trimStart()));
    blocks.push({ start, end: end + 1, lines: inside, entries: entriesIn(inside, start + 1, indent) });
    start = end;
  }
  return blocks;
}

function entriesIn(lines: string[], first: number, indent: string): Entry[] {
  if (!PROMPT.test(lines.find(line => line.trim() !== "") ?? "")) return [];
  const entries: Entry[] = [];
  lines.forEach((text, at) => {
    const [line, last] = [first + at, entries.at(-1)];
    if (PROMPT.test(text))
      entries.push({ input: text.replace(PROMPT, ""), output: [], line, outputLine: line + 1, indent });
    else if (last?.outputLine === line && CONTINUATION.test(text)) {
      last.input += `\n${text.replace(CONTINUATION, "")}`;
      last.outputLine++;
    } else last?.output.push(text);
  });
  for (const { output } of entries) while (output.at(-1)?.trim() === "") output.pop();
  return entries;
}
