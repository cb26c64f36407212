// The Object Description Language, as far as HDF-EOS writes it.

export interface OdlNode {
  name: string;
  /** By their names in lower case. A single value is a list of one. */
  values: Map<string, string[]>;
  children: OdlNode[];
}

/** Each part of it can fail only within one word or one list, so a damaged text takes no longer than a sound one. */
const STATEMENT = /\b(\w+)[ \t]*=\s*(\([^()]*\)|"[^"]*"|[^\s"()]+)|\b(END_GROUP|END_OBJECT)\b/gi;
const ITEM = /"([^"]*)"|([^\s,()"]+)/g;

const nodeNamed = (name: string): OdlNode => ({ name, values: new Map(), children: [] });

export function parseOdl(text: string): OdlNode {
  const open = [nodeNamed("")];
  for (const [, word, written = "", bareEnd] of text.matchAll(STATEMENT)) {
    const key = (word ?? bareEnd).toLowerCase();
    const current = open[open.length - 1];
    if (key === "group" || key === "object") {
      open.push(nodeNamed(written));
      current.children.push(open[open.length - 1]);
    } else if (key === "end_group" || key === "end_object") open.length = Math.max(1, open.length - 1);
    else
      current.values.set(
        key,
        Array.from(written.matchAll(ITEM), ([, quoted, plain]) => quoted ?? plain),
      );
  }
  return open[0];
}

export const odlTexts = ({ values }: OdlNode, key: string): string[] => values.get(key.toLowerCase()) ?? [];
export const odlText = (node: OdlNode, key: string): string | undefined => odlTexts(node, key)[0];
export const odlNumbers = (node: OdlNode, key: string): number[] => odlTexts(node, key).map(Number);

/** The objects in one of a node's groups. */
export const odlMembers = ({ children }: OdlNode, group: string): OdlNode[] =>
  children.find(({ name }) => name.toLowerCase() === group.toLowerCase())?.children ?? [];
