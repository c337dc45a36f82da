import '../overlay/primitives.ts';
import './change.ts';
import './field-text.ts';
import './field.ts';
import './lookup.ts';
import './scan.ts';
import './sticky.ts';
import './visibility.ts';
