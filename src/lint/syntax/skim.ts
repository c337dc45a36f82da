/** Reading only as much of a text as its outline needs. It refuses the same texts as reading all of it does. */
import { Char, END_OF_INPUT, endsToken, isBlank } from '../../data/reader/lexical.ts';
import { matchEnd } from './cursor.ts';
import { Parser } from './parser.ts';
import { Node, type NodeKind, type Tree } from './tree.ts';

/** The definitions of which an outline shows only the name and the declarations. */
const OPAQUE = /\((?:(?:cl-)?def(?:un|subst|method)|def(?:var|const|custom|face|group)) /y;
/** A list that is plainly no declaration. */
const SKIPPABLE = /\((?!declare)(?:[\w*+/<=>:&-]+[ \n()]|["'`()])/y;

/** Where the symbol or number at `from` ends, or its first escape starts. */
function plainEnd(text: string, from: number): number {
  let at = from;
  for (; at < text.length; at++) {
    const char = text.charCodeAt(at);
    if (endsToken(char) || char === Char.backslash) break;
  }
  return at;
}

class Skimmer extends Parser {
  /** Whether this is within an opaque definition, and whether within a list of it that is not kept. */
  private place: 'outside' | 'definition' | 'skipped' = 'outside';

  protected override sequence(kind: NodeKind, start: number, closer: number): Node {
    const { text, place } = this;
    if (this.depth === 0 && matchEnd(OPAQUE, text, start) > start) this.place = 'definition';
    if (place === 'definition' && this.depth === 1 && matchEnd(SKIPPABLE, text, start) > start) this.place = 'skipped';
    const isSkipped = this.place === 'skipped' && kind === 'list';
    const node = isSkipped ? new Node(kind, start, this.skipList(start)) : super.sequence(kind, start, closer);
    this.place = place;
    return node;
  }

  /** Moves past a list without making nodes of its lists and plain tokens, and gives its end. */
  private skipList(start: number): number {
    const { text } = this;
    let isEmpty = true;
    this.descend(start);
    for (let { at } = this; ;) {
      const char = text.charCodeAt(at);
      if (isBlank(char)) {
        at++;
        continue;
      }
      if (char !== Char.dot && char !== Char.question) {
        const end = plainEnd(text, at);
        if (end > at && text.charCodeAt(end) !== Char.backslash) {
          at = end;
          isEmpty = false;
          continue;
        }
      }
      this.at = at;
      const next = this.skipBlanks();
      if (next === Char.closeParen) break;
      if (next === END_OF_INPUT) this.endsEarly('A bracket is never closed');
      if (next === Char.openParen) this.skipList(this.at++);
      else if (isEmpty || !this.isDot(this.at)) this.form();
      else this.skipTail();
      isEmpty = false;
      at = this.at;
    }
    this.depth--;
    return ++this.at;
  }

  private skipTail(): void {
    this.operand(this.at++);
    if (this.skipBlanks() !== Char.closeParen) this.fail('Only one form may follow the dot of a pair');
  }
}

/** Like `parse`, but the lists within functions and variables, other than declarations, may lack their elements. */
export function skim(text: string): Tree {
  const skimmer = new Skimmer(text, 0);
  return { text, forms: skimmer.forms(), comments: skimmer.comments };
}
