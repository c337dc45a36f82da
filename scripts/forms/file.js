/**
 * The format of `.forms` files: Lisp forms, each starting on a line of its own and followed by a
 * `;=> ` line with its result. An error shows as `;=> signal: (CONDITION . DATA)`.
 */
import { readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const RESULT_PREFIX = ';=> ';
const TEST_DIRECTORY = fileURLToPath(new URL('../../test', import.meta.url));
/** A string, a comment, a character literal, a bracket or newline, or any other run of text. */
const TOKEN = /"(?:[^"\\]|\\.)*"|;[^\n]*|[',`@]+|\?(?:\\[CMSHAs]-|\\\^)*\\?.|[()[\]\n]|(?:[^\s"';()[\]\\]|\\.)+|./gs;

/** The `.forms` files among and below `paths`, or all of the project's. */
export function findFormsFiles(paths = []) {
  return (paths.length > 0 ? paths : [TEST_DIRECTORY]).flatMap((path) => {
    if (!statSync(path).isDirectory()) return [path];
    const names = readdirSync(path, { recursive: true }).filter((name) => name.endsWith('.forms'));
    return names.sort().map((name) => join(path, name));
  });
}

/** The forms of a file, each with the comments before it, and the comments after the last. */
export function readFormsFile(path) {
  const text = readFileSync(path, 'utf8').replace(/\n?$/, '\n');
  const forms = [];
  let [comments, source] = ['', ''];
  let [line, firstLine, depth] = [1, 1, 0];
  let isClosed = false;
  let isResultLine = false;
  for (const [token] of text.matchAll(TOKEN)) {
    const isFiller = /^[\s;]/.test(token);
    if (source === '' && token.startsWith(RESULT_PREFIX) && forms.length > 0) {
      forms.at(-1).expected = token.slice(RESULT_PREFIX.length);
      isResultLine = true;
    } else if (source === '' && isFiller) {
      if (!isResultLine) comments += token;
      isResultLine = false;
    } else if (token === '\n' && depth === 0) {
      forms.push({ comments, source, line: firstLine, expected: undefined });
      [comments, source, isClosed] = ['', '', false];
    } else {
      if (isClosed && !isFiller) throw new Error(`${path}:${line}: text after the end of a form`);
      if (source === '') firstLine = line;
      source += token;
      if (token === '(' || token === '[') depth++;
      if (token === ')' || token === ']') isClosed = --depth <= 0;
    }
    line += token.split('\n').length - 1;
  }
  if (source !== '') throw new Error(`${path}:${firstLine}: this form is never closed`);
  return { forms, trailer: comments };
}

export function writeFormsFile(path, { forms, trailer }, results) {
  const entries = forms.map((form, index) => `${form.comments}${form.source}\n${RESULT_PREFIX}${results[index]}\n`);
  writeFileSync(path, entries.join('') + trailer);
}
