/** Parsing the XML or HTML in a region of the current buffer. */
import { parseHtml } from '../../data/format/html.ts';
import { parseXml } from '../../data/format/xml.ts';
import { unicodeText } from '../../data/string/utf8.ts';
import { defun } from '../../eval/define.ts';
import { checkString } from '../../object/check.ts';
import { t } from '../../object/symbol.ts';
import { nil, type Value } from '../../object/value.ts';
import { checkRegion, currentBuffer } from '../buffer/current.ts';
import { bufferSubstring } from '../edit/substring.ts';

function defineParser(name: string, parse: (text: string, keepsTopComments: boolean) => Value): void {
  defun(name, { min: 0, max: 4 }, (start, end, baseUrl, discardsComments) => {
    const [from, to] = checkRegion(start ?? currentBuffer.begin, end ?? currentBuffer.end);
    if (baseUrl !== nil) checkString(baseUrl);
    const text = unicodeText(bufferSubstring(from, to, false));
    return parse(text.replace(/^\ufeff/, ''), discardsComments === nil);
  });
}

defineParser('libxml-parse-html-region', parseHtml);
defineParser('libxml-parse-xml-region', parseXml);

defun('libxml-available-p', { min: 0, max: 0 }, () => t);
