/** Terminals, frames, windows, faces and fonts. */
import './face/color.ts';
import './face/primitives.ts';
import './font/spec.ts';
import './frame/initial.ts';
import './frame/parameters.ts';
import './frame/primitives.ts';
import './frame/size.ts';
import './redisplay/initial.ts';
import './redisplay/variables.ts';
import './terminal/primitives.ts';
import './window/access.ts';
import './window/configuration.ts';
import './window/order.ts';
import './window/scroll.ts';
import './window/tree.ts';
