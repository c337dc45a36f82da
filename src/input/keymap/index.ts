import '../event/description.ts';
import '../event/modifiers.ts';
import './copy.ts';
import './define.ts';
import './keymap.ts';
import './lookup.ts';
import './traverse.ts';
