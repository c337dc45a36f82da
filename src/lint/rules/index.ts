/** All the rules. */
import { CALL_RULES } from './calls.ts';
import { DOC_LAYOUT_RULES } from './doc-layout.ts';
import { DOC_WORDING_RULES } from './doc-wording.ts';
import { FEATURE_RULES } from './features.ts';
import { HEADER_RULES } from './headers.ts';
import { KEY_RULES } from './keys.ts';
import { LAYOUT_RULES } from './layout.ts';
import { NAME_RULES } from './names.ts';
import type { Rule } from './rule.ts';

export const RULES: readonly Rule[] = [
  ...NAME_RULES,
  ...FEATURE_RULES,
  ...KEY_RULES,
  ...CALL_RULES,
  ...LAYOUT_RULES,
  ...DOC_LAYOUT_RULES,
  ...DOC_WORDING_RULES,
  ...HEADER_RULES,
];

export const RULE_NAMES: ReadonlySet<string> = new Set(RULES.map(({ name }) => name));

/** What findings that come from no rule are called, and what they mean. They cannot be turned off. */
export const FAULTS: Readonly<Record<string, string>> = {
  syntax: 'The file can be read as Lisp.',
  limit: "The file is within the linter's limits of size and nesting.",
  unreadable: 'The file can be opened.',
  directive: 'A comment that silences rules is well formed.',
};
