import '../overlay/primitives.ts';
import './field.ts';
import './lookup.ts';
import './scan.ts';
import './sticky.ts';
import './visibility.ts';
