import './collection.ts';
import './dump.ts';
