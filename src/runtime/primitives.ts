/** Loads every module that declares primitives or variables, lowest layer first. */
import '../eval/index.ts';
import '../data/index.ts';
import '../data/reader/index.ts';
import '../data/printer/index.ts';
import '../data/time/index.ts';
import '../data/format/index.ts';
import '../text/index.ts';
import '../text/property/index.ts';
import '../text/coding/index.ts';
import '../text/syntax/index.ts';
import '../text/search/index.ts';
import '../text/convert/index.ts';
import '../system/index.ts';
import '../system/load/index.ts';
import '../display/index.ts';
import '../input/keymap/index.ts';
import '../input/index.ts';
