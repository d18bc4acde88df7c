// XML and HTML. Each tag is a record, whose cells are the values of its attributes, and so is each text.

import { joinText } from "../long-text.js";
import { toUtf8 } from "../text.js";
import {
  bareCell,
  type Cell,
  type DocumentRecord,
  type Format,
  quotedCell,
  type Syntax,
  valueOfCell,
} from "./format.js";
import { MARKUP, NOT_ASCII, type Quoting, quoted } from "./quoting.js";
import type { TextWindow } from "./window.js";

export const XML_START = /^\s*<(\?xml|!|(?!Buffer )[a-z][\w:.-]*(\s*\/?>|\s+[\w:.-]+\s*=))/i;

const ENTITIES: Record<string, string> = {
  lt: "<",
  gt: ">",
  amp: "&",
  quot: '"',
  apos: "'",
  plus: "+",
  sol: "/",
  equals: "=",
};
const NAMES: Record<string, string> = { "<": "&lt;", ">": "&gt;", "&": "&amp;", '"': "&quot;" };

/** `psql --html` writes a line break inside a value so. */
const BREAK = String.raw`<br ?/?>\n?`;
const ESCAPE = new RegExp(
  String.raw`&(#\d{1,7}|#[xX][\da-fA-F]{1,6}|${Object.keys(ENTITIES).join("|")});|${BREAK}`,
  "g",
);

function undo(sequence: string): string {
  if (sequence[0] === "<") return "\n";
  if (sequence[1] !== "#") return ENTITIES[sequence.slice(1, -1)];
  const code = /x/i.test(sequence) ? Number.parseInt(sequence.slice(3), 16) : Number.parseInt(sequence.slice(2), 10);
  return code > 0x10ffff ? sequence : toUtf8(String.fromCodePoint(code));
}

/** A parser changes the line breaks and tabs that stand as they are. A text that has them so keeps them so. */
function quotingOf(special: string, changed: string, forJson: RegExp): Quoting {
  const redo = (char: string): string => NAMES[char] ?? `&#${char.charCodeAt(0)};`;
  const keeping: Quoting = {
    escape: ESCAPE,
    undo,
    special: new RegExp(`[${special}\\0-\\x08\\x0b\\x0c\\x0e-\\x1f]`, "g"),
    redo,
  };
  const escaping = { ...keeping, special: new RegExp(`${keeping.special.source}|[${changed}]`, "g") };
  return {
    ...escaping,
    quoteJson: (json) => quoted(json, { ...keeping, special: forJson }),
    like: (text) => (new RegExp(`[${changed.slice(0, 2)}]`).test(text) ? keeping : escaping),
  };
}

const IN_TEXT = quotingOf("<>&", "\r", /[<&]/g);
const IN_ATTRIBUTE = quotingOf("<>&\"'", "\r\n\t", /[<&"']/g);

const LINE_BREAK = new RegExp(BREAK, "y");
const TAG_NAME = /<\/?[A-Za-z_:\x80-\xff][^\s/>]*/y;
const UP_TO_VALUE = /[^>=]*/y;
const SPACE = /\s*/y;
const UNQUOTED = /[^\s>]*/y;
const KEY_NAMES = ["name", "id", "key"];
/** The elements of HTML that have no end tag, and those whose content is not markup. */
const VOID = /^(area|base|br|col|embed|hr|img|input|link|meta|param|source|track|wbr)$/i;
const RAW = /^(script|style)$/i;
const MOST_DEPTH = 200;

interface Element {
  name: string;
  /** Its own, or that of the nearest element around it that has one. */
  key: string | undefined;
  /** The text of its child `<id>` or `<field name="id">`, as database clients write a row. */
  id?: string;
  parent: Element | undefined;
  depth: number;
}

function textAt(window: TextWindow, start: number, syntax: Syntax): Cell {
  let end = window.find("<", start);
  while (window.pass(LINE_BREAK, end) > end) end = window.find("<", end + 1);
  return bareCell(start, end, syntax, IN_TEXT);
}

function attributeAt(window: TextWindow, start: number, syntax: Syntax): Cell | undefined {
  const quote = window.text[start];
  if (quote !== '"' && quote !== "'") return bareCell(start, window.skip(UNQUOTED, start), syntax, IN_ATTRIBUTE);
  const to = window.find(quote, start + 1);
  return to < window.text.length ? quotedCell(start, to + 1, syntax, IN_ATTRIBUTE) : undefined;
}

function sectionAt(window: TextWindow, start: number, syntax: Syntax): Cell {
  const from = start + "<![CDATA[".length;
  const to = window.find("]]>", from);
  return { start, end: Math.min(to + 3, window.text.length), from, to, syntax };
}

export class Xml implements Format {
  readonly unsafe: RegExp;
  private readonly isHtml: boolean;
  private readonly syntaxes: Record<"text" | "attribute" | "unquoted" | "section", Syntax>;
  private element: Element | undefined;

  /** `start` is the first text of the document. */
  constructor(start: string) {
    const isLegacy = /^\s*<\?xml[^>]*encoding=.(?!utf)/i.test(start);
    const unsafe = isLegacy ? new RegExp(`${NOT_ASCII.source}|${MARKUP.source}`, "g") : MARKUP;
    const syntaxOf = (read: (window: TextWindow, at: number, syntax: Syntax) => Cell | undefined): Syntax => {
      const syntax: Syntax = { unsafe, cellAt: (window, at) => read(window, at, syntax) };
      return syntax;
    };
    // A comment cannot have two hyphens in a row.
    this.unsafe = new RegExp(`${unsafe.source}|(?<=-)-`, "g");
    this.isHtml = !/^\s*<\?xml/.test(start);
    const write = (value: string): string => joinText('"', quoted(value, IN_ATTRIBUTE), '"');
    const unquoted = { ...syntaxOf(attributeAt), write, rewritesForJson: true };
    this.syntaxes = {
      text: syntaxOf(textAt),
      attribute: syntaxOf(attributeAt),
      unquoted,
      section: syntaxOf(sectionAt),
    };
  }

  read(window: TextWindow, at: number): DocumentRecord {
    const { text } = window;
    const { element, syntaxes } = this;
    const upTo = (closing: string): number => Math.min(window.find(closing, at + 2) + closing.length, text.length);
    const nameEnd = window.pass(TAG_NAME, at);
    if (nameEnd > at && window.pass(LINE_BREAK, at) === at) return this.readTag(window, at, nameEnd);
    const isSection = text.startsWith("<![CDATA[", at);
    if (!isSection && (text.startsWith("<!", at) || text.startsWith("<?", at)))
      return { end: upTo(text.startsWith("<!--", at) ? "-->" : ">"), cells: [] };
    if (text[at] === "<" && !isSection && window.pass(LINE_BREAK, at) === at) return { end: at + 1, cells: [] };
    const cell = isSection ? sectionAt(window, at, syntaxes.section) : textAt(window, at, syntaxes.text);
    cell.column = element?.name;
    const { name, key, parent } = element ?? {};
    if (parent && (name === "field" ? key : name) === "id") parent.id = valueOfCell(text, cell);
    return { end: cell.end, cells: [cell], table: name === "field" ? key : undefined, keyOf: () => parent?.id ?? key };
  }

  private readTag(window: TextWindow, start: number, nameEnd: number): DocumentRecord {
    const { text } = window;
    const isEndTag = text[start + 1] === "/";
    const name = text.slice(start + (isEndTag ? 2 : 1), nameEnd);
    const cells: Cell[] = [];
    let at = window.skip(UP_TO_VALUE, nameEnd);
    for (let from = nameEnd; at < text.length && text[at] !== ">"; at = window.skip(UP_TO_VALUE, from)) {
      const cell = attributeAt(window, window.skip(SPACE, at + 1), this.syntaxes.attribute);
      if (cell) {
        cell.column = /(\S*)\s*$/.exec(text.slice(Math.max(from, at - 99), at))?.[1];
        if (cell.from === cell.start) cell.syntax = this.syntaxes.unquoted;
        cells.push(cell);
      }
      from = cell?.end ?? at + 1;
    }
    const isRaw = this.isHtml && !isEndTag && RAW.test(name) && text[at - 1] !== "/";
    const end = isRaw ? window.find(`</${name}`, at) : Math.min(at + 1, text.length);
    const keyCell = KEY_NAMES.map((each) => cells.find(({ column }) => column === each)).find(Boolean);
    const parent = this.element;
    const key = keyCell ? valueOfCell(text, keyCell) : parent?.key;
    const depth = (parent?.depth ?? 0) + 1;
    if (isEndTag) this.close(name);
    else if (text[at - 1] !== "/" && !(this.isHtml && VOID.test(name)) && depth <= MOST_DEPTH)
      this.element = { name, key, parent, depth };
    return { end, cells, table: name, keyOf: () => key };
  }

  /** In HTML, an end tag also closes the elements inside it that were left open. */
  private close(name: string): void {
    let open = this.element;
    while (open && open.name !== name) open = open.parent;
    if (open) this.element = open.parent;
  }
}
