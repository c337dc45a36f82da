/** Follows includes, conditions and assignments, and hands on the statements that remain. */
import path from 'node:path';
import { Branches, isCondition, testCondition } from './conditions.ts';
import { type Diagnostics, LineError, type Place, quote, RunawayError } from './diagnostics.ts';
import type { HostNames } from './hosts.ts';
import { readSource, type Source, type SourceLine } from './source.ts';
import { isAssignment, Variables } from './variables.ts';
import { splitWords, type Word } from './words.ts';

const MAX_INCLUDE_DEPTH = 100;
const MAX_INCLUDES = 10_000;
const MAX_LINES = 1_000_000;

export interface PreprocessorOptions {
  readonly hosts: HostNames;
  readonly diagnostics: Diagnostics;
  /** The value for the word `$name`, or undefined to leave it. */
  readonly environment: (name: string) => string | undefined;
  readonly onStatement: (words: Word[]) => void;
  readonly onExpanded: ((line: string) => void) | undefined;
}

interface OpenFile extends Source {
  readonly file: string;
  readonly branches: Branches;
  /** How many lines have been read. */
  position: number;
}

export class Preprocessor {
  private readonly options: PreprocessorOptions;
  private readonly variables: Variables;
  private readonly files: OpenFile[] = [];
  private includes = 0;
  private lines = 0;

  constructor(options: PreprocessorOptions) {
    this.options = options;
    this.variables = new Variables(options.hosts, options.diagnostics);
  }

  /** Returns whether the file was read to its end. */
  run(file: string): boolean {
    this.variables.values.set('CONFIG_DIR', path.dirname(path.resolve(file)));
    try {
      this.readFile(file, undefined);
      return true;
    } catch (thrown) {
      if (!(thrown instanceof LineError || thrown instanceof RunawayError)) throw thrown;
      this.options.diagnostics.error(thrown.message);
      return false;
    }
  }

  private readFile(file: string, includedFrom: Place | undefined): void {
    const { diagnostics } = this.options;
    const source = readSource(file, includedFrom === undefined);
    if (this.files.some(({ identity }) => identity === source.identity)) {
      throw new LineError(`a cycle of includes: ${[...this.files.map((open) => open.file), file].join(' -> ')}`);
    }
    this.lines += source.lines.length;
    if (this.files.length > MAX_INCLUDE_DEPTH || this.includes++ > MAX_INCLUDES || this.lines > MAX_LINES) {
      throw new RunawayError('runaway expansion: includes are limited to 100 levels, 10,000 files and a million lines');
    }
    const open: OpenFile = { ...source, file, branches: new Branches(), position: 0 };
    this.files.push(open);
    this.setSpecialVariables();
    while (open.position < open.lines.length) {
      const line = open.lines[open.position++];
      diagnostics.place = { file, line: open.position, includedFrom };
      try {
        this.readLine(line, open);
      } catch (thrown) {
        if (!(thrown instanceof LineError)) throw thrown;
        diagnostics.error(thrown.message);
      }
    }
    for (const { place } of open.branches.open) diagnostics.error('this condition has no ENDIF', place);
    this.files.pop();
    this.setSpecialVariables();
  }

  private setSpecialVariables(): void {
    const file = path.resolve(this.files.at(-1)?.file ?? '');
    this.variables.values.set('CURRENT_FILE', file).set('CURRENT_DIR', path.dirname(file));
  }

  private readLine(line: SourceLine, open: OpenFile): void {
    const { text } = line;
    const { branches } = open;
    const { diagnostics, onExpanded, onStatement } = this.options;
    if (text === '' || text.startsWith('#')) {
      if (text.startsWith('#EXPAND') && branches.isActive) onExpanded?.(this.variables.expand(text, 'quiet'));
      return;
    }
    const keyword = /^[A-Z]+(?=[\s(]|$)/.exec(text)?.[0] ?? '';
    const rest = text.slice(keyword.length).trim();
    if (branches.isActive) this.checkText(line);
    if (isCondition(keyword)) {
      const expand = (operand: string): string => this.variables.expand(operand, 'empty');
      branches.begin(diagnostics.place, () => testCondition(keyword, rest, expand));
    } else if (keyword === 'ELSE' || keyword === 'ENDIF') {
      if (keyword === 'ELSE') branches.otherwise();
      else branches.end();
      if (rest !== '' && !rest.startsWith('#')) throw new LineError(`${keyword} must stand alone on its line`);
    } else if (isAssignment(keyword)) {
      this.assign(keyword, rest, open);
    } else if (branches.isActive) {
      const expanded = this.expandStatement(text);
      const words = splitWords(expanded).map((word) => this.substitute(word));
      if (words.length === 0) return;
      if (words[0].text === 'INCLUDE') {
        this.include(words, open.file);
      } else {
        onExpanded?.(expanded);
        onStatement(words);
      }
    }
  }

  private checkText({ text, isGarbled }: SourceLine, place = this.options.diagnostics.place): void {
    const { diagnostics } = this.options;
    const code = withoutComment(text);
    const control = /[^\P{Cc}\s]/u.exec(code)?.[0];
    if (isGarbled && code.includes('\ufffd')) {
      diagnostics.error('this line is not valid UTF-8; save the file as UTF-8 or UTF-16', place);
    } else if (control !== undefined) {
      diagnostics.error(`this line has the control character ${quote(control)}`, place);
    }
  }

  private expandStatement(text: string): string {
    return this.variables.expand(withoutComment(text), 'literal').trim();
  }

  private substitute(word: Word): Word {
    if (word.isLiteral || !/^\$[a-zA-Z_]\w*$/.test(word.text)) return word;
    const text = this.options.environment(word.text.slice(1));
    return text === undefined ? word : { text, isLiteral: false };
  }

  /** A multi-line value is passed over in a false branch too, so that an `ENDIF` in it ends nothing. */
  private assign(keyword: string, text: string, open: OpenFile): void {
    const equals = text.indexOf('=');
    const written = text.slice(equals + 1).trim();
    const value = written === '<multiline>' ? this.readMultiline(open) : written;
    if (!open.branches.isActive) return;
    if (equals < 0) throw new LineError(`expected ${keyword} NAME=VALUE`);
    this.variables.assign(keyword, text.slice(0, equals).trim(), value);
  }

  private readMultiline(open: OpenFile): string {
    const { lines, position, branches } = open;
    let end = position;
    while (end < lines.length && lines[end].text !== '</multiline>') end++;
    if (end === lines.length && !branches.isActive) return '';
    open.position = end + 1;
    if (end === lines.length) throw new LineError('<multiline> has no </multiline>');
    const kept: string[] = [];
    for (let index = position; index < end && branches.isActive; index++) {
      const { text } = lines[index];
      if (text === '' || text.startsWith('#')) continue;
      this.checkText(lines[index], { ...this.options.diagnostics.place, line: index + 1 });
      kept.push(text);
    }
    return kept.join(' ');
  }

  /** All the words make the name, so that a folder with spaces in its name needs no quotes. */
  private include(words: readonly Word[], from: string): void {
    const name = words
      .slice(1)
      .map(({ text }) => text)
      .join(' ');
    if (name === '') throw new LineError('expected INCLUDE FILE');
    this.readFile(path.isAbsolute(name) ? name : path.join(path.dirname(from), name), this.options.diagnostics.place);
  }
}

function withoutComment(text: string): string {
  for (const { 0: token, index } of text.matchAll(/"[^"]*"?|\s#/g)) {
    if (!token.startsWith('"')) return text.slice(0, index);
  }
  return text;
}
