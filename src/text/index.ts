/** Buffers, markers, editing, undo, motion and columns. */
import './buffer/variables.ts';
import './buffer/create.ts';
import './buffer/excursion.ts';
import './buffer/exchange.ts';
import './buffer/kill.ts';
import './buffer/locals.ts';
import './buffer/order.ts';
import './buffer/primitives.ts';
import './buffer/restriction.ts';
import './edit/primitives.ts';
import './marker/primitives.ts';
import './motion/line-primitives.ts';
import './motion/point.ts';
import './undo/index.ts';
