/** Results as JUnit XML, which CI services show. */
import { shownName } from '../project/project.ts';
import type { Failure, FileResult, TestResult } from './runner.ts';

function escape(text: string): string {
  const allowed = text.replace(/[^\t\n\r -\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu, '\ufffd');
  return allowed.replace(/[&<>"]/g, (char) => `&#${char.charCodeAt(0)};`);
}

function element(name: string, attributes: Record<string, string | number | undefined>, content = ''): string {
  const written = Object.entries(attributes).map(([key, value]) =>
    value === undefined ? '' : ` ${key}="${escape(String(value))}"`,
  );
  return `<${name}${written.join('')}${content === '' ? '/>' : `>${content}</${name}>`}\n`;
}

function problem(
  name: string,
  { message, file, line, expected, actual, backtrace = [] }: Failure,
  output: string,
): string {
  const comparison = expected === undefined ? [] : [`Expected: ${expected}`, `Actual: ${actual ?? ''}`];
  const place = file === undefined ? [] : [`at ${shownName(file)}${line === undefined ? '' : `:${line}`}`];
  const details = escape([message, ...comparison, ...backtrace, ...place].join('\n'));
  return (
    element(name, { message: message.split('\n')[0] }, details) +
    (output === '' ? '' : element('system-out', {}, escape(output)))
  );
}

function testCase(file: string, { name, status, seconds, failure, output }: TestResult): string {
  const skipped = status === 'skipped' ? element('skipped', {}) : '';
  const content = failure === undefined ? skipped : problem('failure', failure, output);
  return element('testcase', { classname: file, name, file, line: failure?.line, time: seconds.toFixed(3) }, content);
}

function totals(results: readonly FileResult[]): Record<string, string | number> {
  const tests = results.flatMap((result) => result.tests);
  const errors = results.filter(({ error }) => error !== undefined).length;
  return {
    tests: tests.length + errors,
    failures: tests.filter(({ status }) => status === 'failed').length,
    errors,
    skipped: tests.filter(({ status }) => status === 'skipped').length,
    time: results.reduce((sum, { seconds }) => sum + seconds, 0).toFixed(3),
  };
}

export function junit(results: readonly FileResult[]): string {
  const suites = results.map((result) => {
    const name = shownName(result.file);
    const { tests, error } = result;
    const cases = tests.map((test) => testCase(name, test));
    if (error !== undefined)
      cases.push(
        element('testcase', { classname: name, name, file: name }, problem('error', error.failure, error.output)),
      );
    return element('testsuite', { name, ...totals([result]) }, `\n${cases.join('')}`);
  });
  return `<?xml version="1.0" encoding="UTF-8"?>\n${element('testsuites', totals(results), `\n${suites.join('')}`)}`;
}
