/** Asking the user for text. In batch mode the answer is a line of standard input, unless a macro supplies it. */
import { readFromString } from '../../data/reader/read.ts';
import { specbind, withBinding, withUnwinding } from '../../eval/bindings.ts';
import { call } from '../../eval/call.ts';
import { defun } from '../../eval/define.ts';
import { noninteractive } from '../../eval/mode.ts';
import { findValue, setValue } from '../../eval/variables.ts';
import { host } from '../../host/host.ts';
import { charToText, isCharacter } from '../../object/character.ts';
import { checkFixnum, checkString, checkSymbol } from '../../object/check.ts';
import { Cons } from '../../object/cons.ts';
import { onBoot } from '../../object/lifecycle.ts';
import { intern } from '../../object/obarray.ts';
import { signal } from '../../object/signal.ts';
import { LispString, makeString } from '../../object/string.ts';
import { LispSymbol, t, truth } from '../../object/symbol.ts';
import { bytesToString, textToUtf8, utf8ToText } from '../../object/utf8.ts';
import { nil, type Value } from '../../object/value.ts';
import { LispBuffer } from '../../text/buffer/buffer.ts';
import { showMessage } from '../../system/message/message.ts';
import { executingKbdMacro } from '../command/variables.ts';
import { invoke, invokeIfDefined, valueOf } from '../invoke.ts';
import { checkInteractionAllowed } from '../keyboard/events.ts';
import { checkKeymap } from '../keymap/keymap.ts';
import { checkNesting, editInMinibuffer } from './session.ts';
import * as variables from './variables.ts';

const NEWLINE = 10;
const CARRIAGE_RETURN = 13;

function firstDefault(defaults: Value): Value {
  return defaults instanceof Cons ? defaults.car : defaults;
}

/** A carriage return ends a line as a newline does. */
function readLine(): Uint8Array {
  const bytes: number[] = [];
  let byte = host.stdio.readByte();
  if (byte < 0) signal('end-of-file', 'Error reading from stdin');
  for (; byte >= 0 && byte !== NEWLINE && byte !== CARRIAGE_RETURN; byte = host.stdio.readByte()) bytes.push(byte);
  return Uint8Array.from(bytes);
}

function readStandardInput(prompt: LispString): LispString {
  const { stdio } = host;
  stdio.write('stdout', textToUtf8(prompt.text));
  stdio.flush();
  const bytes = readLine();
  const mask = variables.readHideChar.value;
  if (isCharacter(mask)) stdio.write('stdout', `${charToText(mask).repeat(bytes.length)}\n`);
  const decoded = makeString(utf8ToText(bytes));
  return /\p{Surrogate}/u.test(decoded.text) ? bytesToString(bytes) : decoded;
}

function parseAnswer(answer: LispString, defaults: Value): Value {
  const fallback = firstDefault(defaults);
  const text = answer.length === 0 && fallback instanceof LispString ? fallback : answer;
  const { car: form, cdr: end } = readFromString(text, nil, nil);
  if (/[^ \t\n]/.test(text.slice(Number(end), text.length).text)) {
    signal('invalid-read-syntax', 'Trailing garbage following expression');
  }
  return form;
}

function addToHistory(history: Value, answer: LispString, defaults: Value): void {
  const entry = answer.length > 0 ? answer : firstDefault(defaults);
  if (history === t || !variables.historyAddNewInput.isSet || !(entry instanceof LispString)) return;
  invokeIfDefined('add-to-history', history, entry);
}

/** The text of INITIAL-CONTENTS, and how far before its end point goes. */
function initialInput(initial: Value): { initial: Value; offsetFromEnd: number } {
  if (!(initial instanceof Cons)) return { initial: initial === nil ? nil : checkString(initial), offsetFromEnd: 0 };
  const text = checkString(initial.car);
  const position = initial.cdr === nil ? text.length + 1 : checkFixnum(initial.cdr);
  return { initial: text, offsetFromEnd: text.length + 1 - Math.max(position, 1) };
}

const readFromMinibuffer = defun(
  'read-from-minibuffer',
  { min: 1, max: 7 },
  (text, initial, keymap, parses, historySpecification, defaults, inheritsInputMethod): Value => {
    checkInteractionAllowed();
    const prompt = checkString(text);
    const [name, position] =
      historySpecification instanceof Cons
        ? [historySpecification.car, historySpecification.cdr]
        : [historySpecification, nil];
    const history = checkSymbol(name ?? intern('minibuffer-history'));
    const question = {
      prompt,
      ...initialInput(initial),
      keymap: keymap === nil ? valueOf('minibuffer-local-map') : checkKeymap(keymap, false),
      history,
      historyPosition: position ?? 0,
      inheritsInputMethod: inheritsInputMethod !== nil,
    };
    checkNesting();
    let answer: LispString;
    if (noninteractive.isSet && !executingKbdMacro.isSet) {
      answer = readStandardInput(prompt);
    } else {
      if (findValue(history) === undefined) setValue(history, nil);
      answer = checkString(withBinding(intern('minibuffer-default'), defaults, () => editInMinibuffer(question)));
      addToHistory(history, answer, defaults);
    }
    return parses === nil ? answer : parseAnswer(answer, defaults);
  },
);

defun('read-string', { min: 1, max: 5 }, (prompt, initial, history, defaults, inheritsInputMethod) => {
  const answer = withBinding(variables.minibufferCompletionTable.symbol, nil, () =>
    readFromMinibuffer(prompt, initial, nil, nil, history, defaults, inheritsInputMethod),
  );
  return defaults !== nil && checkString(answer).length === 0 ? firstDefault(defaults) : answer;
});

const completingRead = defun('completing-read', { min: 2, max: 8 }, (...args) =>
  call(valueOf('completing-read-function'), ...args),
);

function readSymbol(prompt: Value, fallback: Value, predicate: string, history: Value): Value {
  const defaults = fallback instanceof LispSymbol ? fallback.nameString : fallback;
  const name = completingRead(prompt, valueOf('obarray'), intern(predicate), t, nil, history, defaults, nil);
  return name === nil ? nil : invoke('intern', name);
}

defun('read-command', { min: 1, max: 2 }, (prompt, fallback) => readSymbol(prompt, fallback, 'commandp', nil));

defun('read-variable', { min: 1, max: 2 }, (prompt, fallback) =>
  readSymbol(prompt, fallback, 'custom-variable-p', intern('custom-variable-history')),
);

function promptWithDefault(prompt: Value, defaults: Value): Value {
  if (defaults === nil) return prompt;
  const bare = prompt instanceof LispString ? makeString(prompt.text.replace(/(: |:| )$/, '')) : prompt;
  return invoke('format-prompt', bare, firstDefault(defaults));
}

defun('read-buffer', { min: 1, max: 4 }, (prompt, fallback, mustMatch, predicate) =>
  withUnwinding(() => {
    const defaults = fallback instanceof LispBuffer ? fallback.name : fallback;
    const reader = variables.readBufferFunction.value;
    specbind(variables.completionIgnoreCase.symbol, variables.readBufferCompletionIgnoreCase.value);
    if (reader !== nil) return call(reader, prompt, defaults, mustMatch, ...(predicate === nil ? [] : [predicate]));
    const [table, history] = [intern('internal-complete-buffer'), intern('buffer-name-history')];
    return completingRead(
      promptWithDefault(prompt, defaults),
      table,
      predicate,
      mustMatch,
      nil,
      history,
      defaults,
      nil,
    );
  }),
);

const PAUSE_SECONDS = 2;

defun('yes-or-no-p', { min: 1, max: 1 }, (text) => {
  const question = checkString(text);
  if (variables.useShortAnswers.isSet) return invoke('y-or-n-p', question);
  const space = makeString(/(^|\s)$/.test(question.text) ? '' : ' ');
  const prompt = invoke('concat', question, space, variables.yesOrNoPrompt.value);
  return withBinding(intern('real-this-command'), valueOf('real-this-command'), () => {
    for (;;) {
      const typed = readFromMinibuffer(prompt, nil, nil, nil, intern('yes-or-no-p-history'), nil, nil);
      const answer = checkString(typed).text.toLowerCase();
      if (answer === 'yes' || answer === 'no') return truth(answer === 'yes');
      invoke('ding');
      invoke('discard-input');
      showMessage('Please answer yes or no.');
      invoke('sleep-for', PAUSE_SECONDS);
    }
  });
});

onBoot(() => {
  setValue(intern('custom-variable-history'), nil);
  setValue(intern('buffer-name-history'), nil);
  setValue(intern('minibuffer-default'), nil);
});
