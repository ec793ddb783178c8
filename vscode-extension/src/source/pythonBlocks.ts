/** The functions and classes of Python code, told from its indentation. */

export interface PythonBlock {
  kind: "def" | "class";
  name: string;
  /** What follows the name: the parameters or the bases. */
  signature: string;
  decorators: string[];
  parent?: PythonBlock;
  /** Lines, from 0: that of the name, the first of the body, and the last. */
  first: number;
  body: number;
  last: number;
}

interface Statement {
  text: string;
  indent: number;
  first: number;
  last: number;
}

const HEADER = /^(?:async\s+)?(def|class)\s+(\p{ID_Continue}+)([^]*)/u;

/** Takes the result of `codeOnly`. */
export function pythonBlocks(code: string): PythonBlock[] {
  const blocks: PythonBlock[] = [];
  let open: { block: PythonBlock; indent: number }[] = [];
  let decorators: string[] = [];
  for (const { text, indent, first, last } of statements(code)) {
    open = open.filter((outer) => outer.indent < indent);
    for (const { block } of open) {
      block.last = last;
    }
    const [, kind, name, signature = ""] = HEADER.exec(text) ?? [];
    if (name) {
      const block: PythonBlock = {
        kind: kind === "def" ? "def" : "class",
        name,
        signature,
        decorators,
        parent: open.at(-1)?.block,
        first,
        body: text.endsWith(":") ? last + 1 : last,
        last,
      };
      blocks.push(block);
      open.push({ block, indent });
    }
    decorators = text.startsWith("@") ? [...decorators, text] : [];
  }
  return blocks;
}

function statements(code: string): Statement[] {
  const found: Statement[] = [];
  let depth = 0;
  code.split("\n").forEach((line, number) => {
    const text = line.trim();
    const previous = found.at(-1);
    // A header ends the brackets that an edit has left open.
    if (HEADER.test(text)) {
      depth = 0;
    }
    if (previous && (depth > 0 || (previous.text.endsWith("\\") && previous.last === number - 1))) {
      previous.text += text && ` ${text}`;
      previous.last = number;
    } else if (text && !/^[)\]},.%]/.test(text)) {
      found.push({ text, indent: line.search(/\S/), first: number, last: number });
    }
    const count = (brackets: RegExp) => text.match(brackets)?.length ?? 0;
    depth = Math.max(0, depth + count(/[([{]/g) - count(/[)\]}]/g));
  });
  return found;
}
