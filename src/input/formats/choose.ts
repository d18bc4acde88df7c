// Which format a document has. It is decided once, from the text up to its first blob and the rest of that blob's record.

import { isText } from "../diagnose.js";
import { CSV_HEADER, likelySeparator, rowsOf } from "./choose-rows.js";
import { type DocumentStart, HEAD, startOf } from "./document-start.js";
import type { Format } from "./format.js";
import { JSON_START, Json } from "./json.js";
import type { DocumentFormat } from "./names.js";
import { Properties } from "./properties.js";
import { REDIS_CSV, REDIS_NUMBERS, REDIS_PROMPT, Redis } from "./redis.js";
import { WRITES } from "./redis-keys.js";
import { RESP_START, Resp } from "./resp.js";
import { Rows } from "./rows.js";
import { Statements } from "./statements.js";
import { Text } from "./text/text.js";
import type { TextWindow } from "./window.js";
import { XML_START, Xml } from "./xml.js";

const COLUMN_TITLE = /^"?[A-Za-z_][\w .-]*"?([\r\n](""(?=[\r\n]))?)+$/;

const SQL_COMMENTS = /^(\s|--.*|#.*|\\\w.*|REM\b.*|\/\*[\0-\xff]*?\*\/;?){0,999}/;
const SQL_DUMP = /^(-- (MySQL|MariaDB|PostgreSQL|phpMyAdmin) |\/\*M?!\d)/m;
const SQL_STATEMENT =
  /^(PRAGMA \w|BEGIN\b.{0,30};|START TRANSACTION|(INSERT|REPLACE|MERGE)\s+(INTO|IGNORE|OR|\[)|UPDATE\s+\S+\s+SET\s|(CREATE|DROP|ALTER|LOCK) [\w ]{4,30} \S+\s*[(;]|COPY \S.* FROM stdin|(SET|USE|SELECT|DELETE FROM|TRUNCATE) .*;\s*$|(SET|USE) .*\s+GO\b|SET DEFINE|DO \$|_binary ?')/im;
const SQL_ROW = /^,?\((\d+|'[^\n]*'|0x\w+|NULL)[,)]/;

const PROPERTY = /^[ \t]*([\w.\x80-\xff/-]|\\.)+[ \t]*=[ \t]*/;
const STORE_DATE = /^#\w{3} \w{3} \d\d /m;

/** A first line that starts as JSON or XML does may be a row with that in its first cell. */
const CELL_AFTER_MARKUP = /^[{[].*[}\]]([\t;|]|,[^\s{["]|,$)|^<([\w:.-]+).*(<\/\2|\/)>[\t;|,]|^<[^\t]*>\t[^\s<]/;

/** `name` is the format that the user gave, if any. With `isCopied`, the document is written again. */
export function chooseFormat(window: TextWindow, at: number, name?: DocumentFormat, isCopied = false): Format {
  if (name === "json") return new Json();
  if (name === "resp") return new Resp();
  if (name === "properties") return new Properties();
  if (name === "sql" || name === "mysql" || name === "postgres") return new Statements(name);
  if (name === "text") return new Text();
  const start = startOf(window, at);
  const { head } = start;
  if (name === "xml") return new Xml(head);
  if (name === "redis") return new Redis(![REDIS_NUMBERS, REDIS_PROMPT, /^"|^\w+ .*"/].some((line) => line.test(head)));
  if (!name) return formatShownBy(start, isCopied);
  return new Rows({ ...(rowsOf(start) ?? { separator: likelySeparator(head, name) }), name, isCopied });
}

function formatShownBy(start: DocumentStart, isCopied: boolean): Format {
  const { head, lead, blob, before, after } = start;
  if (RESP_START.test(head)) return new Resp();
  const markup = JSON_START.test(head) ? new Json() : XML_START.test(head) ? new Xml(head) : undefined;
  const firstLine = lead === before ? before + after : lead.split(/[\r\n]/, 1)[0];
  if (markup && (firstLine.length > HEAD || !CELL_AFTER_MARKUP.test(firstLine))) return markup;
  if (!markup && isSql(start)) return new Statements();
  if (isRedisReply(start)) return new Redis(false);
  // A file of binary data may have any character next to a raw stream.
  if (blob?.layers.length === 0 && !isText(lead) && !CSV_HEADER.test(head)) return new Text();
  if (isProperties(start)) return new Properties();
  const rows = rowsOf(start);
  if (rows && (!markup || rows.hasWholeBlob || rows.separator === "\t")) return new Rows({ ...rows, isCopied });
  if (markup) return markup;
  if (isRawReply(start)) return new Redis(true);
  const isColumn = blob?.layers.length !== 0 && COLUMN_TITLE.test(lead.replace(/("|\\x|0x)+$/, ""));
  return new Text({ isColumn, hasSql: SQL_STATEMENT.test(lead) });
}

/** The format of a cell's value that is more than one blob. */
export function formatInCell(value: string): Format {
  const head = value.slice(0, HEAD);
  return JSON_START.test(head) ? new Json() : XML_START.test(head) ? new Xml(head) : new Text();
}

function isSql({ lead, head, blob }: DocumentStart): boolean {
  const comments = SQL_COMMENTS.exec(lead.slice(0, 16 * HEAD))?.[0] ?? "";
  const first = lead.slice(comments.length, comments.length + HEAD);
  if (CSV_HEADER.test(head) && !/^\w+ /.test(head)) return false;
  if (SQL_DUMP.test(comments) || SQL_STATEMENT.exec(first)?.index === 0) return true;
  return SQL_ROW.test(head) && (!blob || /('|0x|\\x)$/i.test(lead));
}

function isRedisReply({ head, before, after, blob }: DocumentStart): boolean {
  const isString = before.includes('"') && after.includes('"');
  if (REDIS_PROMPT.test(head) || /^ *(\d+[)#~] +)+("|\((nil|integer|empty))/.test(head)) return !blob || isString;
  if (WRITES.test(head.split(" ")[0]) && WRITES.test(before.split(" ")[0]) && / "/.test(before)) return isString;
  const isOneOfSeveral = before.includes('","') || /^(NULL|-?\d+),/.test(before) || /^",("|NULL)/.test(after);
  return (
    blob?.layers[0]?.spelling.escapes === "hex" &&
    head.startsWith(before.slice(0, HEAD)) &&
    REDIS_CSV.test(before.slice(0, HEAD)) &&
    isOneOfSeveral
  );
}

/** Other programs give the length of raw bytes in a line that ends with CRLF. */
function isRawReply({ blob, lead, before, after }: DocumentStart): boolean {
  return (
    blob?.layers.length === 0 &&
    blob.content.items > 0 &&
    /^[\w:.-]*$/.test(before) &&
    after === "" &&
    !lead.includes("\r\n")
  );
}

function isProperties({ lead, before, after, head, blob }: DocumentStart): boolean {
  if (STORE_DATE.test(head) && head[0] === "#") return true;
  const lines = lead
    .slice(0, 16 * HEAD)
    .replace(/\\(\r\n?|\n)/g, "")
    .split(/[\r\n]+/)
    .slice(0, blob ? undefined : -1);
  const entries = lines.filter((line) => !/^\s*([#!]|$)/.test(line));
  const isEntry = (line: string): boolean => PROPERTY.test(line) || /^[a-z][\w.-]*:\S/.test(line);
  if (!PROPERTY.test(entries.at(-1) ?? "") || !entries.every(isEntry) || /&[\w.]+=/.test(before + after)) return false;
  const fillsValue = /^\s*(\\[rn])*\s*$/.test(after) && /^(0x)?$/.test((entries.at(-1) ?? "").replace(PROPERTY, ""));
  // A shell's variables have quotes, and a log has several pairs on a line.
  return fillsValue || (entries.length > 1 && !/=["']| \w+=/.test(entries.join("\n").replace(/\{.*/g, "")));
}
