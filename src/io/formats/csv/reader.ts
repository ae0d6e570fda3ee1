import { amount, t } from "../../../messages/language";
import { readLines, splitLines } from "../../text/lines";
import type { TextFile } from "../../text/text-file";
import { type BadRowPolicy, BadRows, type Treatment } from "../bad-rows";
import { type CsvLayout, layoutOf, type LayoutOptions } from "./layout";
import { type CsvRecord, endsInQuotes, isBlank, isComment, LONGEST_MULTILINE_VALUE, RecordJoiner } from "./records";
import { QUOTING_ADVICE, RowMaker, type RowSettings } from "./rows";

export interface CsvSettings extends Omit<LayoutOptions, "types">, RowSettings {
  badRows: BadRowPolicy;
  keepsEmptyRows?: boolean;
}

const FIRST_LOOK_BACK = 64 * 1024;
/** A job writes no padding, so every row of a part is one of its rows. */
const JOB_OUTPUT = /^part-\d{5,}/;

const EMPTY: Treatment = {
  topic: t`empty rows skipped`,
  said: count => t`skipped ${amount(count, "row")} with no values`,
  remedy: t`To keep such rows, pass { emptyRows: "keep" }`,
};
const SHORT: Treatment = {
  topic: t`short rows filled with null`,
  said: count => t`filled ${amount(count, "short row")} with null`,
  remedy: t`The option { shortRows: "keep" } ends this note, and "bad" makes them bad rows`,
};
const COMMENTS: Treatment = {
  topic: t`comments skipped`,
  said: count => t`skipped ${amount(count, "comment")} among the rows`,
  remedy: t`If they are rows, pass { comment: "" }`,
};
const LINE_ENDS: Treatment = {
  topic: t`line ends in values read as \\n`,
  said: count => t`read ${amount(count, "line end")} inside quoted values as \\n, in place of the file's own kind`,
};

/**
 * The rows that begin in a split's lines, in batches. The last is read to its end, wherever that is. `onRow` is told
 * the line of the split on which each begins.
 */
export function* readCsv(
  file: TextFile,
  start: number,
  end: number,
  settings: CsvSettings,
  onRow?: (line: number) => void,
): Generator<object[]> {
  const layout = layoutOf(file, settings);
  const { dialect } = layout;
  const bad = new BadRows(file, start, settings.badRows);
  const toRow = recordReader(file, layout, settings, bad);
  const joiner = new RecordJoiner(dialect);
  const preamble = preambleAfter(file, start, layout);
  let inEarlierRow = startsInQuotes(file, start, layout);
  let line = 0;
  let ownEnd: string | undefined;

  const take = (whole: string, rows: object[]): void => {
    if (++line <= preamble) return;
    const lineEnd = endOf(whole);
    const text = lineEnd === "\n" ? whole : whole.slice(0, -lineEnd.length);
    if (inEarlierRow) return void (inEarlierRow = endsInQuotes(text, true, dialect));
    const { heldLines, held } = joiner;
    if (heldLines === 0 && isComment(text, dialect)) {
      if (settings.dialect?.comment === undefined) bad.count(COMMENTS, line);
      return;
    }
    const record = joiner.add(text, lineEnd);
    if (!record) {
      if (joiner.held.length <= LONGEST_MULTILINE_VALUE) return;
      throw bad.fatal(`a quote opens a value that is not closed within 4 MiB. ${QUOTING_ADVICE}`, line - heldLines);
    }
    if (
      heldLines > 0 &&
      held.includes("\r") &&
      (ownEnd ??= lineEndOf(file, layout)) !== "\n" &&
      held.includes(ownEnd)
    ) {
      // Whatever changed the file's line ends changed these too.
      const pattern = ownEnd === "\r" ? /\r\n?/g : /\r\n/g;
      bad.count(LINE_ENDS, line - heldLines, held.match(pattern)!.length);
      record.fields = record.fields.map(field => field.replace(pattern, "\n"));
    }
    const row = toRow(record, line - heldLines, heldLines > 0 ? held + text : undefined);
    if (!row) return;
    rows.push(row);
    onRow?.(line - heldLines);
  };

  try {
    for (const lines of readLines(file, start, end, withCarriageReturns)) {
      const rows: object[] = [];
      for (const text of lines) take(text, rows);
      yield rows;
    }
    if (joiner.heldLines === 0) return;
    const last: object[] = [];
    for (const lines of end === Infinity ? [] : readLines(file, end, Infinity, withCarriageReturns)) {
      for (const text of lines) {
        take(text, last);
        if (joiner.heldLines > 0) continue;
        yield last;
        return;
      }
    }
    throw bad.fatal(`a quote opens a value that is never closed. ${QUOTING_ADVICE}`, line - joiner.heldLines + 1);
  } finally {
    bad.report();
  }
}

/** Lines that keep their end if it is CR or CRLF, since a quoted value may hold one. */
function withCarriageReturns(text: string): string[] {
  if (!text.includes("\r")) return splitLines(text);
  const lines: string[] = [];
  let [cr, lf] = [text.indexOf("\r"), text.indexOf("\n")];
  for (let at = 0; at < text.length;) {
    if (cr >= 0 && cr < at) cr = text.indexOf("\r", at);
    if (lf >= 0 && lf < at) lf = text.indexOf("\n", at);
    const hasCr = cr >= 0 && (lf < 0 || cr < lf);
    const end = hasCr ? cr + (lf === cr + 1 ? 2 : 1) : lf < 0 ? text.length : lf;
    lines.push(text.slice(at, end));
    at = hasCr ? end : end + 1;
  }
  return lines;
}

function endOf(line: string): string {
  const last = line === "" ? "" : line[line.length - 1];
  return last === "\n" ? "\r\n" : last === "\r" ? "\r" : "\n";
}

/** How the file's first record ends. */
function lineEndOf(file: TextFile, { preamble, rows }: CsvLayout): string {
  let left = preamble || (rows.at(0)?.to ?? 1);
  for (const lines of readLines(file, 0, Infinity, withCarriageReturns)) {
    if (left <= lines.length) return endOf(lines[left - 1]);
    left -= lines.length;
  }
  return "\n";
}

/** Gives a record's row, or nothing for one that is left out. `joined` is the text of a record of several lines. */
function recordReader(
  file: TextFile,
  layout: CsvLayout,
  settings: CsvSettings,
  bad: BadRows,
): (record: CsvRecord, line: number, joined: string | undefined) => object | undefined {
  const maker = new RowMaker(file, layout, settings);
  const width = layout.names.length;
  const keepsEmpty = settings.keepsEmptyRows ?? JOB_OUTPUT.test(file.path.name);
  const keepsShort = settings.keepsShortRows ?? (settings.badRows === "mend" || isMostlyShort(layout));

  return (record, line, joined) => {
    const { fields } = record;
    if (isBlank(fields[0]) && record.quoted.length === 0 && fields.every(isBlank)) {
      // A blank line is no row, unless the file has just one column.
      if (fields.length === 1 && width !== 1) return undefined;
      if (!keepsEmpty) return void bad.count(EMPTY, line);
    }
    let isAligned = false;
    try {
      maker.checkShape(record, keepsShort);
      isAligned = true;
      const row = maker.make(record);
      if (fields.length < width && settings.keepsShortRows === undefined) bad.count(SHORT, line);
      return row;
    } catch (thrown) {
      bad.handle(thrown, line, isAligned || joined === undefined ? 1 : rowsSwallowed(joined, layout));
      return settings.badRows === "mend" ? maker.make(record, true) : undefined;
    }
  };
}

/** Some programs leave out the empty fields at the end of a row. Where most rows are short, that is no fault. */
function isMostlyShort({ rows, names }: CsvLayout): boolean {
  const short = rows.filter(
    ({ fields, isMisquoted }) => !isMisquoted && fields.length > 1 && fields.length < names.length,
  );
  return short.length > 1 && short.length * 2 > rows.length;
}

/** A stray quote joins the rows up to the next into one record. Each line with a row's separators was one. */
function rowsSwallowed(joined: string, { dialect, names }: CsvLayout): number {
  return Math.max(
    1,
    joined.split(/\r\n?|\n/).filter(line => line.split(dialect.separator).length >= names.length).length,
  );
}

/** How many lines of the preamble are left for a split that starts there. */
function preambleAfter(file: TextFile, start: number, { preamble }: CsvLayout): number {
  let left = preamble;
  if (start > 0) for (const lines of readLines(file, 0, start)) if ((left -= lines.length) <= 0) return 0;
  return left;
}

/**
 * Whether a split's first line continues a quoted value. The lines before it are read twice over, as if they began
 * inside quotes and as if outside. Where the two readings agree, that is the answer; otherwise it looks further back.
 */
function startsInQuotes(file: TextFile, start: number, layout: CsvLayout): boolean {
  if (layout.dialect.quote === "") return false;
  for (let back = FIRST_LOOK_BACK; start > 0; back *= 8) {
    const from = Math.max(0, start - back);
    let skipped = preambleAfter(file, from, layout);
    let [ifOutside, ifInside, openFor] = [false, from > 0 && skipped === 0, 0];
    for (const lines of readLines(file, from, start)) {
      for (const line of lines) {
        if (skipped-- > 0) continue;
        ifOutside = endsInQuotes(line, ifOutside, layout.dialect);
        ifInside = endsInQuotes(line, ifInside, layout.dialect);
        // No value is that long: the task that reads its start fails the job.
        if (openFor >= 0) openFor = ifInside ? openFor + line.length + 1 : -1;
        if (openFor > LONGEST_MULTILINE_VALUE) ifInside = ifOutside;
      }
    }
    if (ifOutside === ifInside) return ifOutside;
  }
  return false;
}
