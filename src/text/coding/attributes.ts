/** Primitives that ask about coding systems, and set their priorities and those of the terminal. */
import { call } from '../../eval/call.ts';
import { withBinding } from '../../eval/bindings.ts';
import { defun } from '../../eval/define.ts';
import { setValue } from '../../eval/variables.ts';
import { checkCharacter, checkString, checkSymbol } from '../../object/check.ts';
import { onBoot } from '../../object/lifecycle.ts';
import { listFrom, plistPut } from '../../object/list.ts';
import { intern } from '../../object/obarray.ts';
import { defineRoot } from '../../object/persistence.ts';
import { asSymbol, type LispSymbol, t, truth } from '../../object/symbol.ts';
import { nil, type Value } from '../../object/value.ts';
import { LispVector } from '../../object/vector.ts';
import {
  aliasesOf,
  categoryOf,
  checkCodingSystem,
  codingOf,
  isCodingSystem,
  noConversion,
  priorities,
  undecided,
} from './registry.ts';
import { type Category, LINE_ENDS } from './system.ts';
import { codingCategoryList, codingSystemAlist } from './variables.ts';

defun('coding-system-p', { min: 1, max: 1 }, (object) => truth(isCodingSystem(object)));
defun('check-coding-system', { min: 1, max: 1 }, checkCodingSystem);
defun('coding-system-base', { min: 1, max: 1 }, (coding) => codingOf(coding).system.name);
defun('coding-system-plist', { min: 1, max: 1 }, (coding) => codingOf(coding).system.plist);
defun('coding-system-aliases', { min: 1, max: 1 }, aliasesOf);

defun('coding-system-eol-type', { min: 1, max: 1 }, (coding) => {
  if (!isCodingSystem(coding)) return nil;
  const { system, eol } = codingOf(coding);
  if (eol !== null) return LINE_ENDS.indexOf(eol);
  return system.variants instanceof LispVector ? new LispVector(system.variants.items.slice()) : nil;
});

defun('coding-system-put', { min: 3, max: 3 }, (coding, property, value) => {
  const { system } = codingOf(coding);
  const name = asSymbol(property)?.name;
  if (name === ':default-char') system.defaultChar = value === nil ? 0x20 : checkCharacter(value);
  else if (name === ':ascii-compatible-p') system.isAsciiCompatible = value !== nil;
  else if (name === ':decode-translation-table') system.decodeTable = value;
  else if (name === ':encode-translation-table') system.encodeTable = value;
  else if (name === ':post-read-conversion') system.postRead = value;
  else if (name === ':pre-write-conversion') system.preWrite = value;
  system.plist = plistPut(system.plist, property, value);
  return value;
});

function categorySymbol(category: Category): LispSymbol {
  return intern(`coding-category-${category}`);
}

defun('set-coding-system-priority', { min: 0, max: 'many' }, (codings) => {
  const { order, holders } = priorities.value;
  const preferred = new Set<Category>();
  for (const coding of codings) {
    const category = categoryOf(coding);
    if (preferred.has(category)) continue;
    preferred.add(category);
    holders.set(category, checkSymbol(coding ?? noConversion));
    setValue(categorySymbol(category), coding);
  }
  priorities.value.order = [...preferred, ...order.filter((category) => !preferred.has(category))];
  codingCategoryList.value = listFrom(priorities.value.order.map(categorySymbol));
  return nil;
});

defun('coding-system-priority-list', { min: 0, max: 1 }, (highest) => {
  const { order, holders } = priorities.value;
  const names = order.flatMap((category) => holders.get(category) ?? []);
  const baseOf = (name: Value): Value => codingOf(name).system.name;
  return highest === nil ? listFrom(names.map(baseOf)) : baseOf(names[0]);
});

onBoot(() => {
  const categories = priorities.value.order.map(categorySymbol);
  for (const category of categories) setValue(category, noConversion);
  codingCategoryList.value = listFrom(categories);
});

/** There is one terminal. `safe` is for output while its own coding system cannot be trusted. */
export const terminalCodings = defineRoot<Record<'output' | 'input' | 'safe', Value>>('terminal-codings', () => ({
  output: undecided,
  input: noConversion,
  safe: noConversion,
}));

defun('set-terminal-coding-system-internal', { min: 1, max: 2 }, (coding) => {
  terminalCodings.value.output = checkCodingSystem(coding) ?? undecided;
  return nil;
});

defun('set-safe-terminal-coding-system-internal', { min: 1, max: 1 }, (coding) => {
  terminalCodings.value.safe = checkCodingSystem(coding) ?? undecided;
  return nil;
});

defun('set-keyboard-coding-system-internal', { min: 1, max: 2 }, (coding) => {
  terminalCodings.value.input = checkCodingSystem(coding) ?? noConversion;
  return nil;
});

defun('terminal-coding-system', { min: 0, max: 1 }, () => {
  const { output } = terminalCodings.value;
  return output === undecided ? nil : output;
});

defun('keyboard-coding-system', { min: 0, max: 1 }, () => terminalCodings.value.input);

function readCodingName(prompt: Value, fallback: Value): Value {
  const history = intern('coding-system-history');
  const answer = call(intern('completing-read'), prompt, codingSystemAlist.value, nil, t, nil, history, fallback, nil);
  return checkString(answer).length === 0 ? nil : call(intern('intern'), answer);
}

defun('read-coding-system', { min: 1, max: 2 }, (prompt, fallback) => {
  const fallbackName = fallback === nil ? nil : (asSymbol(fallback)?.nameString ?? fallback);
  return withBinding(intern('completion-ignore-case'), t, () => readCodingName(prompt, fallbackName));
});

defun('read-non-nil-coding-system', { min: 1, max: 1 }, (prompt) => {
  let coding: Value = nil;
  while (coding === nil) coding = readCodingName(prompt, nil);
  return coding;
});
