/** The primitives of characters, case, charsets, coding systems and compositions. */
import '../case/region.ts';
import '../case/string.ts';
import '../case/table.ts';
import '../ccl/primitives.ts';
import '../character/primitives.ts';
import '../character/representation.ts';
import '../charset/definition.ts';
import '../charset/primitives.ts';
import '../composition/glyph-string.ts';
import '../composition/primitives.ts';
import './attributes.ts';
import './definition.ts';
import './double-byte-chars.ts';
import './operation.ts';
import './primitives.ts';
import './safety.ts';
