/** The primitives that apply data formats and hashes to buffers. */
import './hash.ts';
import './json.ts';
import './markup.ts';
import './region.ts';
