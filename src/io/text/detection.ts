import { isAscii } from "node:buffer";
import type * as jschardet from "jschardet";
import { decoderFor } from "./encoding";

/** Tells the encoding of text that has no byte-order mark, from its lines that are not ASCII. */

const MOST_EVIDENCE = 16 * 1024;
/** How far to look for evidence, once there is some. */
const FARTHEST = 8 * 2 ** 20;
/** By the detector's name for each. */
const CANDIDATES: Record<string, string> = {
  GB18030: "gbk",
  Big5: "big5",
  CP932: "shift_jis",
  "EUC-JP": "euc-jp",
  CP949: "euc-kr",
  ...Object.fromEntries([1250, 1251, 1252, 1253, 1254, 1255, 1256].map(page => [`Windows-${page}`, `windows-${page}`])),
};
const WESTERN = "windows-1252";
/** How many times more likely than the next the best candidate must be. */
const CLEAR_LEAD = 1.25;
const LEAST_FOR_CODE_PAGE = 0.08;
const FEW_BYTES = 8;

/** Depends on the file alone, so that every task of a job comes to the same verdict. Nothing if it cannot be told. */
export function detectEncoding(content: Iterable<Buffer>): string | undefined {
  const evidence = evidenceIn(content);
  const asUtf8 = evidence.toString("utf8");
  const bad = count(asUtf8, /\ufffd/g) - count(evidence.toString("latin1"), /\xef\xbf\xbd/g);
  // Chinese in GBK often forms a two-byte UTF-8 character by chance, and seldom a longer one.
  const good = count(asUtf8, /[\u00a0-\u017f\u0370-\u07ff]/g) + 2 * count(asUtf8, /[\u0800-\ufffc]/g);
  if (bad === 0 || good > bad || (good === bad && /^[^\u0100-\u07ff]*$/.test(asUtf8))) return "utf-8";
  const areStray = bad <= FEW_BYTES && !/\ufffd\ufffd\ufffd/.test(asUtf8) && evidence.length > bad * 4;
  return legacyEncoding(evidence, areStray) ?? (areStray ? "utf-8" : undefined);
}

function count(text: string, pattern: RegExp): number {
  return text.match(pattern)?.length ?? 0;
}

/** The runs of bytes above ASCII with some of their line around them, a run to a line. */
function evidenceIn(content: Iterable<Buffer>): Buffer {
  let [evidence, rest, searched] = ["", "", 0];
  const take = (text: string): void => {
    evidence += (text.match(/[^\r\n\x80-\xff]{0,24}(?:[\x80-\xff]+[^\r\n\x80-\xff]{0,24})+/g) ?? []).join("\n") + "\n";
  };
  for (const chunk of content) {
    if (evidence !== "" && (searched += chunk.length) > FARTHEST) return Buffer.from(evidence, "latin1");
    if (rest === "" && isAscii(chunk)) continue;
    const text = rest + chunk.toString("latin1");
    // No encoding has a byte below "0" inside a character, so the text can be cut after one.
    let cut = text.length;
    while (cut > 0 && text.charCodeAt(cut - 1) >= 0x30) cut--;
    take(text.slice(0, cut));
    rest = text.slice(cut);
    if (evidence.length + rest.length > MOST_EVIDENCE) break;
  }
  take(rest);
  const cut = evidence.length > MOST_EVIDENCE ? evidence.lastIndexOf("\n", MOST_EVIDENCE) : -1;
  return Buffer.from(cut > MOST_EVIDENCE / 2 ? evidence.slice(0, cut) : evidence.slice(0, MOST_EVIDENCE), "latin1");
}

function legacyEncoding(evidence: Buffer, areStray: boolean): string | undefined {
  const { detectAll } = require("jschardet") as typeof jschardet;
  const found = detectAll(evidence, { detectEncodings: Object.keys(CANDIDATES), minimumThreshold: 0 });
  const ranked = found
    .filter(({ encoding }) => encoding !== null && encoding in CANDIDATES)
    .map(({ encoding, confidence }) => {
      const name = CANDIDATES[encoding!];
      return { name, confidence, text: decoderFor(name)(evidence) };
    })
    .filter(({ text }) => count(text, /[\ufffd\x80-\x9f\p{Co}](?!$)/gu) <= text.length / 1000);
  const [best] = ranked as ((typeof ranked)[0] | undefined)[];
  const western = decoderFor(WESTERN)(evidence);
  if (looksWestern(western)) {
    const own = ranked.find(({ text }) => text === western)?.confidence ?? 0;
    const isBeaten = best && best.confidence > own * CLEAR_LEAD && count(western, /[^\0-\x7f]/g) > FEW_BYTES;
    if (!isBeaten) return WESTERN;
  }
  if (!best || (areStray && (best.name.startsWith("windows") || !/[\x80-\xff]{2}/.test(evidence.toString("latin1"))))) {
    return undefined;
  }
  // Almost any bytes are valid in a code page, so being the likeliest of them says little.
  if (best.name.startsWith("windows") && best.confidence < LEAST_FOR_CODE_PAGE) return undefined;
  const rival = ranked.find(({ text }) => text !== best.text);
  return best.confidence > (rival?.confidence ?? 0) * CLEAR_LEAD ? best.name : undefined;
}

/** Whether accented letters stand in words and signs stand beside them, as in Western European text. */
function looksWestern(text: string): boolean {
  const odd = [
    /[^\0-\x7fÀ-ÏÑ-Üß-ïñ-üœŒšŠžŽ€‘’‚“”„–—…•°£¥¢§©®™±²³µ·«»¿¡¼½¾ºª´÷\xa0]/g,
    /[^\0-\x7f]{4}/g,
    /[a-z][£¥¢§©±³¿¡¼½¾][a-z]/gi,
    // Two such bytes on their own are far more often one Chinese, Japanese or Korean character.
    /(?<![a-z])(?!°|«\xa0|\xa0|[“„‘«¿¡][À-ü]|[À-ü][”’»…\xa0])[^\0-\x7f]{2}(?![a-z])/gi,
  ];
  return odd.reduce((sum, pattern) => sum + count(text, pattern), 0) <= count(text, /[^\0-\x7f]/g) / 50;
}
