/** Syntax and category tables, and the scanners that go by them. */
import './category.ts';
import './comment-motion.ts';
import './descriptor.ts';
import './lists.ts';
import './parse-state.ts';
import './skip.ts';
import './word.ts';
