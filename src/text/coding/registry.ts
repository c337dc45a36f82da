/**
 * The names and priorities of coding systems. A name's entry packs the number of its system, the
 * category and the variant, so that setting priorities decodes no system from the image.
 */
import { call1 } from '../../eval/call.ts';
import { defineError } from '../../eval/conditions.ts';
import { checkSymbol } from '../../object/check.ts';
import { cdrSafe, Cons, cons } from '../../object/cons.ts';
import { getProperty, list, listToArray, putProperty } from '../../object/list.ts';
import { intern } from '../../object/obarray.ts';
import { defineRoot, Lazy } from '../../object/persistence.ts';
import { signal } from '../../object/signal.ts';
import { asSymbol, type LispSymbol } from '../../object/symbol.ts';
import { nil, type Value } from '../../object/value.ts';
import { LispVector } from '../../object/vector.ts';
import { NameTable } from './name-table.ts';
import { CATEGORIES, type Category, type CodingSystem, LINE_ENDS, type LineEnd } from './system.ts';
import { codingSystemAlist, codingSystemList, defaultProcessCodingSystem } from './variables.ts';

/** A coding system as one of its names gives it. With `null` for `eol`, line ends are still open. */
export interface Coding {
  readonly name: LispSymbol;
  readonly system: CodingSystem;
  readonly eol: LineEnd | null;
}

const codingSystemError = defineError('coding-system-error', 'Invalid coding system');
const defineForm = intern('coding-system-define-form');
export const noConversion = intern('no-conversion');
export const rawText = intern('raw-text');
export const undecided = intern('undecided');

const VARIANT_MASK = 3;
const CATEGORY_SHIFT = 2;
const CATEGORY_MASK = 31;
const SYSTEM_SHIFT = 7;

const systems = defineRoot<Lazy<CodingSystem>[]>('coding-systems', () => []);
/** An image may also hold a `Map` here. */
const entries = defineRoot<Pick<NameTable, 'get' | 'set'>>('coding-system-names', () => new NameTable());
/** The categories from the most preferred on, and the coding system that stands for each. */
export const priorities = defineRoot('coding-priorities', () => ({
  order: [...CATEGORIES] as Category[],
  holders: new Map<Category, LispSymbol>(),
}));

function findEntry(name: Value): number | undefined {
  const symbol = asSymbol(name ?? noConversion);
  return symbol === undefined ? undefined : entries.value.get(symbol.name);
}

/** The entry of `name`, after running the definition that `autoload-coding-system` put off. */
function checkEntry(name: Value): number {
  const known = findEntry(name);
  if (known !== undefined) return known;
  const symbol = checkSymbol(name);
  const form = getProperty(symbol, defineForm);
  if (form !== nil) {
    putProperty(symbol, defineForm, nil);
    call1(intern('eval'), form);
  }
  return findEntry(name) ?? signal(codingSystemError, name);
}

export function isCodingSystem(value: Value): boolean {
  const symbol = asSymbol(value);
  return symbol !== undefined && (findEntry(value) !== undefined || getProperty(symbol, defineForm) !== nil);
}

export function checkCodingSystem(value: Value): Value {
  checkEntry(value);
  return value;
}

/** nil stands for `no-conversion`. */
export function codingOf(name: Value): Coding {
  const entry = checkEntry(name);
  const system = systems.value[entry >> SYSTEM_SHIFT].value;
  const variant = entry & VARIANT_MASK;
  return { name: checkSymbol(name ?? noConversion), system, eol: variant === 0 ? system.eol : LINE_ENDS[variant - 1] };
}

export function categoryOf(name: Value): Category {
  return CATEGORIES[(checkEntry(name) >> CATEGORY_SHIFT) & CATEGORY_MASK];
}

export function aliasesOf(name: Value): Value {
  return codingOf(name).system.aliases[checkEntry(name) & VARIANT_MASK];
}

/** The variant of `coding` for `eol`, unless either leaves no choice. */
export function withEol(coding: Coding, eol: LineEnd | null): Coding {
  const { variants } = coding.system;
  if (coding.eol !== null || eol === null || !(variants instanceof LispVector)) return coding;
  return codingOf(variants.items[LINE_ENDS.indexOf(eol)]);
}

/** `coding` with the line ends of `parent` if its own are open. Without a parent they are Unix's. */
export function inheritEol(coding: Value, parent: Value): Value {
  return withEol(codingOf(coding ?? rawText), parent === nil ? 'unix' : codingOf(parent).eol).name;
}

/** The coding system that converts line ends as `coding` does, and nothing else. */
export function rawTextWithEolOf(coding: Value): Value {
  if (coding === nil) return rawText;
  const { system, eol } = codingOf(coding);
  return system.type === 'raw-text' ? coding : withEol(codingOf(rawText), eol).name;
}

/** `coding` with what it leaves open filled in from the defaults for output to a process. */
export function completeForEncoding(coding: Value): Value {
  const preferred = priorities.value.holders.get(priorities.value.order[0]) ?? nil;
  const candidates = [coding, cdrSafe(defaultProcessCodingSystem.value), preferred].filter((name) => name !== nil);
  const codings = candidates.map(codingOf);
  const base = codings.find(({ system }) => system.type !== 'undecided')?.system.name ?? undecided;
  return withEol(codingOf(base), codings.find(({ eol }) => eol !== null)?.eol ?? 'unix').name;
}

function addName(name: LispSymbol, entry: number): void {
  const isNew = entries.value.get(name.name) === undefined;
  entries.value.set(name.name, entry);
  if (!isNew) return;
  codingSystemList.value = cons(name, codingSystemList.value);
  codingSystemAlist.value = cons(list(name.nameString), codingSystemAlist.value);
}

function variantNames(name: LispSymbol): LispSymbol[] {
  return LINE_ENDS.map((eol) => intern(`${name.name}-${eol}`));
}

export function registerCodingSystem(system: CodingSystem): void {
  const box = new Lazy(() => system);
  box.value = system;
  const number = systems.value.push(box) - 1;
  const entry = (number << SYSTEM_SHIFT) | (CATEGORIES.indexOf(system.category) << CATEGORY_SHIFT);
  system.aliases = [list(system.name)];
  if (system.eol === null && system.variants === nil) {
    const names = variantNames(system.name);
    system.variants = new LispVector([...names]);
    names.forEach((name, index) => {
      system.aliases.push(list(name));
      addName(name, entry + index + 1);
    });
  }
  addName(system.name, entry);
  const { holders } = priorities.value;
  if (!holders.has(system.category)) holders.set(system.category, system.name);
}

export function registerAlias(alias: LispSymbol, target: Value): void {
  const entry = checkEntry(target);
  const { system, eol } = codingOf(target);
  let last = aliasesOf(target);
  while (cdrSafe(last) instanceof Cons) last = cdrSafe(last);
  if (last instanceof Cons) last.cdr = list(alias);
  if (eol === null && system.variants instanceof LispVector) {
    const { items } = system.variants;
    variantNames(alias).forEach((name, index) => registerAlias(name, items[index]));
  }
  addName(alias, entry);
}

/** The coding systems that are neither aliases nor variants, the latest first. */
export function baseCodingSystems(): CodingSystem[] {
  const codings = listToArray(codingSystemList.value).filter(isCodingSystem).map(codingOf);
  return codings.filter(({ name, system }) => name === system.name).map(({ system }) => system);
}
