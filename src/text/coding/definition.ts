/** Defining coding systems: the core's own two, and those of `define-coding-system`. */
import { defun } from '../../eval/define.ts';
import { checkCharacter, checkCons, checkFixnum, checkSymbol, checkVector } from '../../object/check.ts';
import { Cons, cons } from '../../object/cons.ts';
import { onBoot } from '../../object/lifecycle.ts';
import { list, listToArray, putProperty } from '../../object/list.ts';
import { intern } from '../../object/obarray.ts';
import { error, signal } from '../../object/signal.ts';
import { makeString } from '../../object/string.ts';
import { asSymbol, t, truth } from '../../object/symbol.ts';
import { nil, type Value } from '../../object/value.ts';
import { LispVector } from '../../object/vector.ts';
import { checkCclProgram } from '../ccl/registry.ts';
import { charsetById } from '../charset/charset.ts';
import { checkCharsetId } from '../charset/registry.ts';
import {
  checkCodingSystem,
  noConversion,
  rawText,
  registerAlias,
  registerCodingSystem,
  undecided,
} from './registry.ts';
import { type Category, CODING_TYPES, type CodingType, CodingSystem, IsoFlag, LINE_ENDS } from './system.ts';

const COMMON_ARGUMENTS = 13;

/** Takes the attributes that are the type's own, and returns the category. */
type TypeDefiner = (system: CodingSystem, attributes: Value[]) => Category;

function checkBom(bom: Value): Value {
  if (!(bom instanceof Cons)) return truth(bom !== nil);
  checkCodingSystem(bom.car);
  checkCodingSystem(bom.cdr);
  return bom;
}

/** The charsets of a double-byte coding system have the given dimensions, and the first covers ASCII. */
function checkDimensions(system: CodingSystem, dimensions: number[]): void {
  system.charsets.forEach(({ name, dimension }, index) => {
    const wanted = dimensions[index];
    if (dimension !== wanted) error(`Dimension of charset ${name.name} is not ${wanted === 1 ? 'one' : 'two'}`);
  });
  system.isAsciiCompatible ||= system.charsets[0].isAsciiCompatible;
}

function checkRegister(value: Value): number {
  const register = checkFixnum(value);
  return register >= 0 && register < 4 ? register : error(`Invalid graphic register number: ${register}`);
}

const defineIso2022: TypeDefiner = (system, [initialCharsets, usage, requests, flags]) => {
  const { items } = checkVector(initialCharsets);
  const initial = [0, 1, 2, 3].map((register) =>
    (items[register] ?? nil) === nil ? -1 : checkCharsetId(items[register]),
  );
  const pairs = listToArray(requests).map(checkCons).reverse();
  system.iso = {
    flags: checkFixnum(flags),
    initial,
    register94: checkFixnum(checkCons(usage).car),
    register96: checkFixnum(checkCons(usage).cdr),
    requests: new Map(pairs.map((pair) => [checkCharsetId(pair.car), checkRegister(pair.cdr)])),
  };
  const supportsAll = system.charsetIds === 'iso-2022';
  const isSevenBit = system.hasFlag(IsoFlag.sevenBit);
  if (isSevenBit || supportsAll || system.hasFlag(IsoFlag.lockingShift) || initial[1] < 0) {
    system.isAsciiCompatible = false;
    if (!isSevenBit) return 'iso-8-else';
    if (system.hasFlag(IsoFlag.lockingShift | IsoFlag.singleShift)) return 'iso-7-else';
    return supportsAll ? 'iso-7' : 'iso-7-tight';
  }
  system.isAsciiCompatible ||= initial[0] >= 0 && charsetById(initial[0]).isAsciiCompatible;
  return charsetById(initial[1]).dimension === 1 ? 'iso-8-1' : 'iso-8-2';
};

const defineUtf16: TypeDefiner = (system, [bom, endian]) => {
  const endianName = endian === nil ? 'big' : checkSymbol(endian).name;
  if (endianName !== 'big' && endianName !== 'little') error(`Invalid endian: ${endianName}`);
  system.bom = checkBom(bom);
  system.isBigEndian = endianName === 'big';
  system.isAsciiCompatible = false;
  if (bom instanceof Cons) return 'utf-16-auto';
  if (bom === nil) return system.isBigEndian ? 'utf-16-be-nosig' : 'utf-16-le-nosig';
  return system.isBigEndian ? 'utf-16-be' : 'utf-16-le';
};

const defineCcl: TypeDefiner = (system, [decoder, encoder, valids]) => {
  const validBytes = new Uint8Array(256);
  for (const valid of listToArray(valids)) {
    const [from, to] = valid instanceof Cons ? [valid.car, valid.cdr] : [valid, valid];
    validBytes.fill(1, checkFixnum(from), checkFixnum(to) + 1);
  }
  system.ccl = { decoder: checkCclProgram(decoder), encoder: checkCclProgram(encoder), validBytes };
  return 'ccl';
};

/** For each type, how many attributes of its own it has, and what takes them. */
const DEFINERS: Record<CodingType, [count: number, define: TypeDefiner]> = {
  'iso-2022': [4, defineIso2022],
  'utf-16': [2, defineUtf16],
  ccl: [3, defineCcl],
  charset: [
    0,
    (system) => {
      system.isAsciiCompatible ||= system.charsets.some((charset) => charset.isAsciiCompatible);
      return 'charset';
    },
  ],
  'utf-8': [
    1,
    (system, [bom]) => {
      system.bom = checkBom(bom);
      system.isAsciiCompatible ||= bom === nil;
      return bom instanceof Cons ? 'utf-8-auto' : bom === nil ? 'utf-8' : 'utf-8-sig';
    },
  ],
  'emacs-mule': [
    0,
    (system) => {
      system.isAsciiCompatible = true;
      return 'emacs-mule';
    },
  ],
  'shift-jis': [
    0,
    (system) => {
      if (system.charsets.length !== 3 && system.charsets.length !== 4) error('There should be three or four charsets');
      checkDimensions(system, [1, 1, 2, 2]);
      return 'sjis';
    },
  ],
  big5: [
    0,
    (system) => {
      if (system.charsets.length !== 2) error('There should be just two charsets');
      checkDimensions(system, [1, 2]);
      return 'big5';
    },
  ],
  'raw-text': [
    0,
    (system) => {
      system.isAsciiCompatible = true;
      return 'raw-text';
    },
  ],
  undecided: [
    3,
    (system, [inhibitNullByte, inhibitIsoEscape, prefersUtf8]) => {
      system.detection = { inhibitNullByte, inhibitIsoEscape, prefersUtf8: prefersUtf8 !== nil };
      return 'undecided';
    },
  ],
};

function checkCharsetList(charsets: Value, type: string): CodingSystem['charsetIds'] {
  const name = charsets === nil ? undefined : asSymbol(charsets)?.name;
  if (name === undefined) return listToArray(charsets).map(checkCharsetId);
  return (name === 'iso-2022' || name === 'emacs-mule') && name === type ? name : error('Invalid charset-list');
}

function setLineEnds(system: CodingSystem, eolType: Value): void {
  if (eolType instanceof LispVector && eolType.items.length === LINE_ENDS.length) system.variants = eolType;
  else if (eolType !== nil)
    system.eol = LINE_ENDS.find((eol) => eol === asSymbol(eolType)?.name) ?? error('Invalid eol-type');
}

const defineCodingSystem = defun('define-coding-system-internal', { min: COMMON_ARGUMENTS, max: 'many' }, (args) => {
  const [name, , typeSymbol, charsets, isAsciiCompatible, decodeTable, encodeTable, postRead, preWrite] = args;
  const [defaultChar, forUnibyte, plist, eolType] = args.slice(9);
  const typeName = checkSymbol(typeSymbol).name;
  const system = new CodingSystem();
  system.name = checkSymbol(name);
  system.charsetIds = checkCharsetList(charsets, typeName);
  system.type = CODING_TYPES.find((type) => type === typeName) ?? error(`Invalid coding system type: ${typeName}`);
  system.isAsciiCompatible = isAsciiCompatible !== nil;
  system.forUnibyte = forUnibyte !== nil;
  if (defaultChar !== nil) system.defaultChar = checkCharacter(defaultChar);
  Object.assign(system, { decodeTable, encodeTable, postRead, preWrite });
  const [count, define] = DEFINERS[system.type];
  if (args.length < COMMON_ARGUMENTS + count) {
    signal('wrong-number-of-arguments', intern('define-coding-system-internal'), args.length);
  }
  system.category = define(system, args.slice(COMMON_ARGUMENTS));
  setLineEnds(system, eolType);
  const categorized = cons(intern(':category'), cons(intern(`coding-category-${system.category}`), plist));
  system.plist = cons(intern(':ascii-compatible-p'), cons(truth(system.isAsciiCompatible), categorized));
  registerCodingSystem(system);
  return nil;
});

defun('define-coding-system-alias', { min: 2, max: 2 }, (alias, codingSystem) => {
  registerAlias(checkSymbol(alias), codingSystem);
  return nil;
});

function defineCoreCodingSystem(attributes: Record<string, Value>, ownAttributes: Value[]): void {
  const plist = list(...Object.entries(attributes).flatMap(([key, value]) => [intern(`:${key}`), value]));
  const of = (key: string): Value => attributes[key] ?? nil;
  const identity = ['name', 'mnemonic', 'coding-type', 'charset-list', 'ascii-compatible-p'].map(of);
  const conversions = [nil, nil, nil, nil, of('default-char'), of('for-unibyte')];
  defineCodingSystem([...identity, ...conversions, plist, of('eol-type'), ...ownAttributes]);
}

onBoot(() => {
  defineCoreCodingSystem(
    {
      name: noConversion,
      mnemonic: 0x3d,
      'coding-type': rawText,
      'ascii-compatible-p': t,
      'default-char': 0,
      'for-unibyte': t,
      docstring: makeString(
        'Do no conversion.\n\nA file that is visited with it goes into a unibyte buffer, byte for byte.',
      ),
      'eol-type': intern('unix'),
    },
    [],
  );
  defineCoreCodingSystem(
    {
      name: undecided,
      mnemonic: 0x2d,
      'coding-type': undecided,
      'ascii-compatible-p': t,
      'charset-list': list(intern('ascii')),
      'for-unibyte': nil,
      docstring: makeString('Detect the coding system when decoding, and convert nothing when encoding.'),
      'eol-type': nil,
    },
    [0, 0, nil],
  );
  putProperty(intern('translation-table'), intern('char-table-extra-slots'), 2);
});
