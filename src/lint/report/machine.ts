/** Findings for programs. */
import manifest from '../../../package.json' with { type: 'json' };
import type { Finding } from '../finding.ts';
import { FAULTS, RULES } from '../rules/index.ts';
import { printable } from './text.ts';

function json(findings: readonly Finding[]): string {
  const rows = findings.map(({ file, line, column, rule, severity, message }) =>
    JSON.stringify({ file, line, column, rule, severity, message }),
  );
  return rows.length === 0 ? '[]\n' : `[\n  ${rows.join(',\n  ')}\n]\n`;
}

function gnu(findings: readonly Finding[]): string {
  const rows = findings.map(({ file, line, column, rule, severity, message }) =>
    printable(`${file}:${line}:${column}: ${severity}: ${message} [${rule}]`),
  );
  return rows.map((row) => `${row}\n`).join('');
}

/** Workflow commands, which make annotations. */
function github(findings: readonly Finding[]): string {
  const data = (text: string): string => text.replace(/[%\r\n]/g, encodeURIComponent);
  const property = (text: string): string => data(text).replace(/[:,]/g, encodeURIComponent);
  const rows = findings.map(
    ({ file, line, column, rule, severity, message, help }) =>
      `::${severity} file=${property(file)},line=${line},col=${column},title=${rule}::${data(`${message}\n${help}`)}\n`,
  );
  return rows.join('');
}

function sarif(findings: readonly Finding[]): string {
  const summaries = [...RULES.map(({ name, summary }) => [name, summary]), ...Object.entries(FAULTS)];
  const rules = summaries.map(([id, text]) => ({ id, shortDescription: { text } }));
  const results = findings.map(({ file, line, column, rule, severity, message, help }) => {
    const uri = (file.startsWith('/') ? 'file://' : '') + file.split('/').map(encodeURIComponent).join('/');
    return {
      ruleId: rule,
      ruleIndex: rules.findIndex(({ id }) => id === rule),
      level: severity,
      message: { text: `${message}. ${help}` },
      locations: [
        { physicalLocation: { artifactLocation: { uri }, region: { startLine: line, startColumn: column } } },
      ],
    };
  });
  const driver = { name: 'eland lint', version: manifest.version, rules };
  const log = { version: '2.1.0', runs: [{ tool: { driver }, columnKind: 'unicodeCodePoints', results }] };
  return `${JSON.stringify(log, undefined, 2)}\n`;
}

export const MACHINE_FORMATS = { json, sarif, github, gnu };
