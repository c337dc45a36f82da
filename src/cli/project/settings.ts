/** The settings file, `eland.json`. A key that is misspelled or has the wrong type is an error that names it. */
import fs from 'node:fs';
import type { Level } from '../../lint/linter.ts';
import { RULE_NAMES } from '../../lint/rules/index.ts';
import { Document } from '../../lint/source/document.ts';
import { UsageError } from '../arguments.ts';
import { causeOf } from './documents.ts';

interface RuleSettings {
  readonly prefixes?: string[];
  readonly rules?: Record<string, Level>;
}

export interface Settings {
  readonly ignore?: string[];
  readonly loadPath?: string[];
  readonly lint?: RuleSettings & {
    readonly preset?: 'modern' | 'classic';
    readonly overrides?: (RuleSettings & { readonly files?: string[] })[];
  };
  readonly test?: {
    readonly files?: string[];
    readonly load?: string[];
    readonly timeout?: number;
    readonly dependencies?: string[];
    readonly archives?: Record<string, string>;
  };
}

/** Throws if `value`, which is at the key `where`, is not as it should be. */
type Check = (value: unknown, where: string) => void;

function satisfying(wanted: string, test: (value: unknown) => boolean): Check {
  return (value, where) => {
    if (!test(value))
      throw new UsageError(
        `${where === '' ? 'the settings' : `"${where}"`} must be ${wanted}, not ${JSON.stringify(value)}`,
      );
  };
}

function oneOf(...choices: string[]): Check {
  return satisfying(choices.map((choice) => `"${choice}"`).join(' or '), (value) =>
    choices.some((choice) => choice === value),
  );
}

function listOf(check: Check): Check {
  return (value, where) => {
    satisfying('a list', Array.isArray)(value, where);
    for (const [index, item] of (value as unknown[]).entries()) check(item, `${where}[${index}]`);
  };
}

function tableOf(checkFor: (key: string) => Check | undefined, advice = ''): Check {
  return (value, where) => {
    satisfying('an object', () => typeof value === 'object' && value !== null && !Array.isArray(value))(value, where);
    for (const [key, item] of Object.entries(value as object)) {
      const place = where === '' ? key : `${where}.${key}`;
      const check = checkFor(key);
      if (check === undefined) throw new UsageError(`"${place}" is unknown; ${advice}`);
      check(item, place);
    }
  };
}

function fields(checks: Record<string, Check>): Check {
  return tableOf(
    (key) => (Object.hasOwn(checks, key) ? checks[key] : undefined),
    `the keys there are ${Object.keys(checks).join(', ')}`,
  );
}

const text = satisfying('a string that is not empty', (value) => typeof value === 'string' && value !== '');
const texts = listOf(text);
const level = oneOf('off', 'warning', 'error');
const rules = tableOf((name) => (RULE_NAMES.has(name) ? level : undefined), '"eland lint --rules" lists the rules');

const checkSettings = fields({
  ignore: texts,
  loadPath: texts,
  lint: fields({
    preset: oneOf('modern', 'classic'),
    prefixes: texts,
    rules,
    overrides: listOf(fields({ files: texts, prefixes: texts, rules })),
  }),
  test: fields({
    files: texts,
    load: texts,
    timeout: satisfying('a number of seconds above 0', (value) => typeof value === 'number' && value > 0),
    dependencies: texts,
    archives: tableOf(() => text),
  }),
});

export function readSettings(file: string): Settings {
  try {
    const settings: unknown = JSON.parse(new Document(fs.readFileSync(file)).text);
    checkSettings(settings, '');
    return settings as Settings;
  } catch (thrown) {
    throw new UsageError(`Cannot use the settings in ${file}: ${causeOf(thrown)}`, { cause: thrown });
  }
}
