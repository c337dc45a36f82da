/** The conventions for global names, and for leaving Emacs's own alone. */
import { type Definition, definesFunction } from '../code/definitions.ts';
import { type Call, isWithin } from '../code/walk.ts';
import type { LispFile } from '../file.ts';
import { contains, type Node, quoted, quotedName } from '../syntax/tree.ts';
import { type Rule, START } from './rule.ts';

/** Words that convention puts before the prefix. */
const LEADING_WORDS = /^(?:global|define|defun|def|with|without|list|describe|turn-on|turn-off|toggle|run|make)-/;
/** Names that another package looks a function or variable up by. */
const IMPOSED_NAMES = /^(?:org-babel-[a-z-]+:|org-dblock-write:|pcomplete\/|eshell\/|calcFunc-|widget-)/;
const SEPARATORS = '/:_.';
const STARRED = /^\*[^*].*\*$/;
const CLASSIC_NAME_LENGTH = 13;

function namedDefinitions(file: LispFile): Definition[] {
  // A method adds to a generic function, and `fset` in a function is seldom a definition.
  const isNaming = ([{ kind }, call]: readonly [Definition, Call]): boolean =>
    kind !== 'method' && (kind !== 'alias' || call.owner === undefined);
  return file.code.definitions.filter(isNaming).map(([definition]) => definition);
}

/** The prefixes from the settings; or else those that the file's name suggests, and those that it uses throughout. */
function prefixesOf(file: LispFile, definitions: readonly Definition[]): string[] {
  if (file.prefixes.length > 0) return file.prefixes.map((prefix) => prefix.replace(/-+$/, ''));
  const stem = file.library.replace(/^tests?-|-(?:mode|tests?|theme)$/g, '');
  const counts = new Map<string, number>();
  for (const { name } of definitions) {
    const end = name.search(/[-/:_.]/);
    const word = name.slice(0, end);
    if (end >= 0) counts.set(word, (counts.get(word) ?? 0) + 1);
  }
  const usual = [...counts].filter(([, count]) => count >= Math.max(3, definitions.length / 4));
  usual.sort((one, other) => other[1] - one[1]);
  const words = usual.map(([word]) => word);
  const named = [stem, file.library, stem.split('-')[0]];
  return counts.has(named[2]) ? [...named, ...words] : [...words, ...named];
}

function hasPrefix(name: string, prefix: string): boolean {
  const isWhole = SEPARATORS.includes(prefix.at(-1) ?? '-');
  return name.startsWith(prefix) && (isWhole || name.length === prefix.length || name[prefix.length] === '-');
}

function strayNames(file: LispFile): { definition: Definition; prefix: string; separator?: string }[] {
  if (file.isPersonal) return [];
  const definitions = namedDefinitions(file);
  const prefixes = prefixesOf(file, definitions);
  const unusual = definitions.filter(({ name }) => name.startsWith('*') || !hasPrefix(name, prefixes[0]));
  return unusual.flatMap((definition) => {
    const name = definition.name.replace(/^\*(.+)\*$/, '$1');
    const spellings = [name, name.replace(LEADING_WORDS, '')];
    if (IMPOSED_NAMES.test(name) || (definesFunction(definition) && file.world.primitives.has(name))) return [];
    if (prefixes.some((prefix) => spellings.some((spelling) => hasPrefix(spelling, prefix)))) return [];
    const used = prefixes.find((prefix) => name.startsWith(prefix) && SEPARATORS.includes(name[prefix.length]));
    return [{ definition, prefix: used ?? prefixes[0], separator: used === undefined ? undefined : name[used.length] }];
  });
}

/** Whether a form around `call` first looks whether `name` is defined, or which Emacs this is. */
function isConditional(call: Call, name: string): boolean {
  const isProbe = (node: Node): boolean =>
    (/^(?:fboundp|functionp|macrop)$/.test(node.head) && quotedName(node.items.at(1)) === name) ||
    /^(?:emacs-(?:major-)?version|xemacs)$/.test(node.name);
  return isWithin(call, ({ name: head, node }) => {
    const condition = head === 'cond' ? node : node.items.at(1);
    return (
      /^(?:if|when|unless|or|and|cond|static-if)$/.test(head) && condition !== undefined && contains(condition, isProbe)
    );
  });
}

/** The symbols whose function the file sets whatever Emacs has. */
function functionsSet(file: LispFile): Node[] {
  const defined = file.code.definitions
    .filter(([definition, call]) => definesFunction(definition) && !isConditional(call, definition.name))
    .map(([{ nameNode }]) => nameNode);
  const places = file.callsOf('symbol-function').filter(({ parent, node }) => {
    return parent?.name === 'setf' && parent.node.items.indexOf(node) % 2 === 1;
  });
  return [...defined, ...places.flatMap(({ node }) => quoted(node.items.at(1)) ?? [])];
}

/** These are the way to say that a function does nothing, or gives its argument back. */
const PLACEHOLDERS = new Set(['identity', 'ignore']);

export const NAME_RULES: readonly Rule[] = [
  {
    name: 'prefix',
    summary: "Global names start with the package's prefix.",
    check(file, report) {
      for (const { definition, prefix, separator } of strayNames(file)) {
        if (separator !== undefined) continue;
        const { name, nameNode } = definition;
        const help = `Call it \`${prefix}-${name.replace(/^-+/, '')}\`, or list its prefix under "lint.prefixes".`;
        report(nameNode, `\`${name}\` does not start with the package's prefix \`${prefix}-\``, help);
      }
    },
  },
  {
    name: 'prefix-separator',
    summary: 'A hyphen separates the prefix from the rest of a name.',
    check(file, report) {
      for (const { definition, prefix, separator } of strayNames(file)) {
        if (separator === undefined) continue;
        const { name, nameNode } = definition;
        const help = `Call it \`${name.replace(prefix + separator, () => `${prefix}-`)}\`.`;
        report(nameNode, `\`${name}\` has "${separator}" after its prefix instead of a hyphen`, help);
      }
    },
  },
  {
    name: 'starred-name',
    summary: 'Names of variables do not begin and end with a star.',
    check(file, report) {
      const globals = file.code.definitions.filter(
        ([{ kind, form }]) => kind === 'variable' || kind === 'option' || form.head === 'defvaralias',
      );
      const names = globals.map(([{ nameNode }]) => nameNode).concat(file.code.bindings);
      const seen = new Set<string>();
      for (const node of names) {
        if (!node.name.startsWith('*') || !STARRED.test(node.name) || seen.has(node.name)) continue;
        seen.add(node.name);
        report(node, `The variable \`${node.name}\` is named like a buffer`, `Call it \`${node.name.slice(1, -1)}\`.`);
      }
    },
  },
  {
    name: 'primitive-alias',
    summary: 'Primitives go by their standard names.',
    check(file, report) {
      for (const [{ kind, name, nameNode, form }, call] of file.code.definitions) {
        const written = form.items.at(2);
        const target = quotedName(written?.head === 'symbol-function' ? written.items.at(1) : written);
        if (kind !== 'alias' || !file.world.primitives.has(target) || PLACEHOLDERS.has(target)) continue;
        // An alias that depends on the version of Emacs is how a package supports several.
        if (isWithin(call, (outer) => /^(?:if|when|unless|cond|static-if)$/.test(outer.name))) continue;
        report(nameNode, `\`${name}\` is an alias for the primitive \`${target}\``, `Call \`${target}\` itself.`);
      }
    },
  },
  {
    name: 'primitive-redefinition',
    summary: 'Primitives are not redefined.',
    severity: 'error',
    check(file, report) {
      for (const node of functionsSet(file)) {
        if (!file.world.primitives.has(node.name)) continue;
        const help = "Give your function a name of its own, with the package's prefix.";
        report(node, `This redefines the primitive \`${node.name}\` for all of Emacs`, help);
      }
    },
  },
  {
    name: 'unannounced-replacement',
    summary: 'The opening comments name any standard function or library that the file replaces.',
    check(file, report) {
      const header = file.header.map((comment) => file.slice(comment)).join('\n');
      if (file.isPersonal || /part of (?:GNU )?Emacs/.test(header.replace(/not (?:yet )?part of/gi, ''))) return;
      const words = new Set(header.split(/[\s`'‘’",;()]+|\.(?!\S)/));
      const help = 'Rename it, or say in the opening comments that it is replaced and how it differs.';
      for (const node of functionsSet(file)) {
        const library = file.world.standardFunctions.get(node.name);
        if (library === undefined || library === file.library || library === 'loaddefs' || words.has(node.name))
          continue;
        report(node, `This replaces the standard function \`${node.name}\` from ${library}.el`, help);
      }
      if (file.world.standardLibraries.has(file.library) && !/\b(?:replac|overrid|supersed)/i.test(header)) {
        report(START, `${file.name} hides the standard library of that name`, help);
      }
    },
  },
  {
    name: 'file-name-length',
    summary: `A file's name has at most ${CLASSIC_NAME_LENGTH} characters.`,
    isClassic: true,
    check({ name }, report) {
      if (name.length <= CLASSIC_NAME_LENGTH) return;
      report(START, `The name ${name} has ${name.length} characters`, `Shorten it to ${CLASSIC_NAME_LENGTH}.`);
    },
  },
];
