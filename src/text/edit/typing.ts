/** `self-insert-command`: insertion with abbrevs, overwriting and filling. */
import { call0 } from '../../eval/call.ts';
import { defun } from '../../eval/define.ts';
import { defvar } from '../../eval/defvar.ts';
import { runHook } from '../../eval/hooks.ts';
import { findValue, setValue } from '../../eval/variables.ts';
import { CharTable } from '../../object/char-table.ts';
import { isCharacter } from '../../object/character.ts';
import { checkFixnum } from '../../object/check.ts';
import { getProperty } from '../../object/list.ts';
import { intern } from '../../object/obarray.ts';
import { error } from '../../object/signal.ts';
import { stringFromElements } from '../../object/string.ts';
import { LispSymbol } from '../../object/symbol.ts';
import { nil } from '../../object/value.ts';
import { currentBuffer, setPoint } from '../buffer/current.ts';
import { abbrevMode, autoFillFunction, bufferReadOnly, overwriteMode } from '../buffer/variables.ts';
import { autoFillChars } from '../character/variables.ts';
import { charWidth } from '../character/width.ts';
import { translationTableForInput } from '../coding/variables.ts';
import { ColumnScan, currentColumn } from '../column/scan.ts';
import { SyntaxClass } from '../syntax/code.ts';
import { syntaxClassOf } from '../syntax/table.ts';
import { Edit, insertChar, replaceRange } from './change.ts';
import { amalgamateUndo } from './primitives.ts';

const TAB = 9;
const NEWLINE = 10;
const SPACE = 32;

const postSelfInsertHook = defvar('post-self-insert-hook', nil);
const lastCommandEvent = intern('last-command-event');
const binaryOverwrite = intern('overwrite-mode-binary');

/** How many characters typing replaces, and how many spaces then keep the rest of the line in place. */
interface Overwritten {
  readonly length: number;
  readonly padding: number;
}

const NOTHING: Overwritten = { length: 0, padding: 0 };

function overwrittenBy(char: number, count: number): Overwritten {
  const buffer = currentBuffer;
  const { point, end } = buffer;
  if (!overwriteMode.isSet || point === end) return NOTHING;
  if (overwriteMode.value === binaryOverwrite) return { length: count, padding: 0 };
  if (charWidth(char) === 0 || buffer.charAt(point) === NEWLINE) return NOTHING;
  const goal = currentColumn() + count * charWidth(char);
  const { position, column } = new ColumnScan(point).advance(end, goal);
  // A tab that reaches beyond the new text simply gets narrower.
  if (column > goal && buffer.charAt(position - 1) === TAB) return { length: position - 1 - point, padding: 0 };
  return { length: position - point, padding: Math.max(0, column - goal) };
}

function endsWord(char: number): boolean {
  const buffer = currentBuffer;
  if (buffer.point === buffer.begin || syntaxClassOf(char) === SyntaxClass.word) return false;
  return syntaxClassOf(buffer.multibyteCharAt(buffer.point - 1)) === SyntaxClass.word;
}

/** Expands the abbrev that `char` ends, and says whether that abbrev's hook forbids inserting it. */
function isSwallowedByAbbrev(char: number): boolean {
  if (!abbrevMode.isSet || bufferReadOnly.isSet || !endsWord(char)) return false;
  const abbrev = call0(intern('expand-abbrev'));
  const hook = abbrev instanceof LispSymbol ? abbrev.definition : nil;
  return hook instanceof LispSymbol && getProperty(hook, intern('no-self-insert')) !== nil;
}

function put(char: number, count: number, { length, padding }: Overwritten): void {
  if (length <= 0) {
    insertChar(char, count, Edit.inherit);
    return;
  }
  const chars = new Uint32Array(count + padding).fill(SPACE).fill(char, 0, count);
  const { point } = currentBuffer;
  replaceRange(point, point + length, stringFromElements(chars, true), Edit.inherit);
  setPoint(currentBuffer.clip(currentBuffer.point + count));
}

/** Breaks the line if `char` calls for that, and says whether it did. */
function autoFill(char: number): boolean {
  if (!autoFillFunction.isSet) return false;
  const table = autoFillChars.value;
  if (table instanceof CharTable ? table.get(char) === nil : char !== SPACE && char !== NEWLINE) return false;
  // It is the line that a newline has just ended that is to be filled.
  const back = char === NEWLINE ? 1 : 0;
  setPoint(currentBuffer.clip(currentBuffer.point - back));
  const result = call0(intern('internal-auto-fill'));
  setPoint(currentBuffer.clip(currentBuffer.point + back));
  return result !== nil;
}

function typeChar(char: number, count: number): void {
  const tick = currentBuffer.text.modifiedTick;
  const overwritten = overwrittenBy(char, count);
  const isOverwriting = overwriteMode.isSet && currentBuffer.point < currentBuffer.end;
  if (isSwallowedByAbbrev(char)) return;
  const wasExpanded = currentBuffer.text.modifiedTick !== tick;
  put(char, count, overwritten);
  const wasFilled = autoFill(char);
  runHook(postSelfInsertHook.symbol);
  if (isOverwriting || wasExpanded || wasFilled) setValue(intern('undo-auto--this-command-amalgamating'), nil);
}

const READ_TYPED = '(list (prefix-numeric-value current-prefix-arg) last-command-event)';

defun('self-insert-command', { min: 1, max: 2, interactive: READ_TYPED }, (n, given) => {
  const count = checkFixnum(n);
  if (given !== nil) setValue(lastCommandEvent, given);
  const event = findValue(lastCommandEvent) ?? nil;
  if (count < 0) error(`Negative repetition argument ${count}`);
  if (count < 2) amalgamateUndo();
  if (isCharacter(event)) {
    const table = translationTableForInput.value;
    const translated = table instanceof CharTable ? table.get(event) : nil;
    typeChar(isCharacter(translated) ? translated : event, count);
  } else {
    call0(intern('ding'));
  }
  return nil;
});
