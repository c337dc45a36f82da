/** The JSON primitives for buffers. */
import { parseJsonOptions } from '../../data/format/json-options.ts';
import { isJsonBlank, JsonParser, Unit } from '../../data/format/json-parser.ts';
import { jsonText } from '../../data/format/json-writer.ts';
import { encodeUtf8, unicodeText } from '../../data/string/utf8.ts';
import { defun } from '../../eval/define.ts';
import { LispString, makeMultibyteString } from '../../object/string.ts';
import { nil } from '../../object/value.ts';
import type { LispBuffer } from '../buffer/buffer.ts';
import { currentBuffer, setPoint } from '../buffer/current.ts';
import { insertString } from '../edit/change.ts';
import { bufferSubstring } from '../edit/substring.ts';

/** Unicode text as the current buffer would hold it. */
function asBufferText(text: string): LispString {
  return currentBuffer.multibyte ? makeMultibyteString(text) : new LispString(encodeUtf8(text), false);
}

defun('json-insert', { min: 1, max: 'many' }, ([value, ...args]) => {
  insertString(asBufferText(jsonText(value, parseJsonOptions(args, 'serialize'))));
  return nil;
});

/** A position that the parser will not read beyond, so that many values in one buffer cost linear time. */
function valueLimit(buffer: LispBuffer): number {
  let depth = 0;
  let isInString = false;
  let hasStarted = false;
  for (let position = buffer.point; position < buffer.end;) {
    const char = buffer.charAt(position++);
    if (char === Unit.quote) {
      isInString = !isInString;
      if (!isInString && depth === 0) return position;
    } else if (isInString) {
      if (char === Unit.backslash) position++;
    } else if (char === Unit.openBrace || char === Unit.openBracket) {
      depth++;
    } else if (char === Unit.closeBrace || char === Unit.closeBracket) {
      if (--depth <= 0) return position;
    } else if (depth === 0) {
      if (!isJsonBlank(char)) hasStarted = true;
      else if (hasStarted) return position;
    }
  }
  return buffer.end;
}

defun('json-parse-buffer', { min: 0, max: 'many' }, (args) => {
  const options = parseJsonOptions(args, 'parse');
  const { point } = currentBuffer;
  const text = unicodeText(bufferSubstring(point, valueLimit(currentBuffer), false));
  const parser = new JsonParser(text, options);
  const value = parser.readValue();
  setPoint(point + asBufferText(text.slice(0, parser.at)).length);
  return value;
});
