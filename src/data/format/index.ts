/** The primitives of data formats that work on strings. */
import './base64.ts';
import './json.ts';
