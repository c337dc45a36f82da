/** The conventions for `provide` and `require`, and for the hooks of major modes. */
import { libraryName } from '../code/outline.ts';
import { type Call, inTextOrder } from '../code/walk.ts';
import type { LispFile } from '../file.ts';
import { contains, quotedName } from '../syntax/tree.ts';
import type { Report, Rule } from './rule.ts';

/** Packages wrap `require` under names such as `cc-require`. */
const LOADERS = /^load$|(?:^|-)require(?:-|$)/;

/** The library that users are meant to require, for one that only holds a part of it. */
function publicFeature(feature: string): string {
  return /^cl-(?:macs|extra|seq)$/.test(feature) ? 'cl-lib' : feature;
}

/** The calls that may load a library, and the first use of each macro. */
function loadsAndMacros({ code, world }: LispFile): Call[] {
  const found: Call[][] = [];
  code.callees.forEach(({ calls }, name) => {
    if (LOADERS.test(name)) found.push(calls);
    else if (world.macro(name) !== undefined) found.push([calls[0]]);
  });
  return inTextOrder(found.flat());
}

function checkMacros(file: LispFile, report: Report): void {
  const { world } = file;
  const loaded = new Set([file.library]);
  const handled = new Set(file.callsOf('autoload').map(({ node }) => quotedName(node.items.at(1))));
  let hasUnknownLibrary = false;
  for (const { name, node, owner } of loadsAndMacros(file)) {
    if (LOADERS.test(name) && owner === undefined) {
      const feature = quotedName(node.items.at(1)) || libraryName(file.stringAt(node.items.at(1)));
      hasUnknownLibrary ||= !world.knows(feature);
      world.load(feature, loaded);
    }
    const features = world.macro(name)?.features;
    if (features === undefined || handled.has(name) || file.defined.has(name) || world.primitives.has(name)) continue;
    handled.add(name);
    const home = world.standardFunctions.get(name);
    // Using an autoloaded macro loads its library.
    if (home !== undefined) world.load(home, loaded);
    if (home !== undefined || features.some((feature) => loaded.has(feature))) continue;
    const feature = publicFeature(features[0]);
    // A library that is not at hand may define a macro or function of the same name.
    if (hasUnknownLibrary && !name.includes(feature.split('-')[0])) continue;
    const help = `Put (require '${feature}) before this, within \`eval-when-compile\` if only macros are needed.`;
    report(node.items[0], `The macro \`${name}\` is used before \`${feature}\` is required`, help);
    world.load(feature, loaded);
  }
}

export const FEATURE_RULES: readonly Rule[] = [
  {
    name: 'provide',
    summary: 'A library provides the feature that it is named after.',
    check(file, report) {
      const { library } = file;
      const provides = file.callsOf('provide');
      const features = provides.map(({ node }) => quotedName(node.items.at(1)));
      if (features.some((feature) => feature === '' || libraryName(feature) === library)) return;
      const last = file.tree.forms.at(-1);
      if (provides.length > 0) {
        const message = `${file.name} provides \`${features[0]}\`, under which \`require\` will not find it`;
        report(provides[0].node, message, `Write (provide '${library}).`);
      } else if (last !== undefined && file.defined.size > 0) {
        if (file.isPersonal || file.hasTests || file.code.calls.some(({ name }) => /^provide-|-provide$/.test(name)))
          return;
        const span = { start: last.end - 1, end: last.end };
        report(span, `${file.name} provides no feature`, `End the code with (provide '${library}).`);
      }
    },
  },
  {
    name: 'require-macro',
    summary: "A macro's library is required before the macro's first use.",
    severity: 'error',
    check: checkMacros,
  },
  {
    name: 'mode-hook',
    summary: 'A major mode runs its hook.',
    check(file, report) {
      const runners = file.callsOf('run-mode-hooks', 'run-hooks');
      const running = new Set(['run-mode-hooks', 'run-hooks', ...runners.map(({ owner }) => owner?.name)]);
      for (const { node, owner } of file.callsOf('setq', 'setq-local')) {
        if (owner?.kind !== 'function') continue;
        const index = node.items.findIndex((item, at) => at % 2 === 1 && item.name === 'major-mode');
        if (index < 0 || quotedName(node.items.at(index + 1)) !== owner.name) continue;
        if (owner.body.some((form) => contains(form, (inner) => running.has(inner.head)))) continue;
        const help = `End it with (run-mode-hooks '${owner.name}-hook), or use \`define-derived-mode\`.`;
        report(owner.nameNode, `The major mode \`${owner.name}\` runs no hook`, help);
      }
    },
  },
];
