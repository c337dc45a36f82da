import './collection.ts';
import './dump.ts';
import './limits.ts';
import './pacing.ts';
import './profiler/primitives.ts';
import './pure/copy.ts';
import './statistics.ts';
import './store.ts';
