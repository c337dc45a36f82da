/** The variables about frames. */
import { defvar } from '../../eval/defvar.ts';
import { list } from '../../object/list.ts';
import { intern } from '../../object/obarray.ts';
import { t } from '../../object/symbol.ts';
import { nil } from '../../object/value.ts';

const BOOLEAN = { type: 'boolean' } as const;

export const defaultFrameAlist = defvar('default-frame-alist', nil);
export const terminalFrame = defvar('terminal-frame', nil);
export const mousePositionFunction = defvar('mouse-position-function', nil);
defvar('default-frame-scroll-bars', nil);
defvar('scroll-bar-adjust-thumb-portion', t, BOOLEAN);
defvar('mouse-highlight', t);
defvar('make-pointer-invisible', t);
defvar('move-frame-functions', nil);
defvar('delete-frame-functions', nil);
defvar('after-delete-frame-functions', nil);
defvar('menu-bar-mode', t);
defvar('tab-bar-mode', nil);
defvar('tool-bar-mode', nil);
defvar('default-minibuffer-frame', nil);
defvar('resize-mini-frames', nil);
defvar('focus-follows-mouse', nil);
defvar('frame-resize-pixelwise', nil, BOOLEAN);
defvar('frame-inhibit-implied-resize', t);
defvar('frame-size-history', nil);
defvar('tooltip-reuse-hidden-frame', nil, BOOLEAN);
defvar('use-system-tooltips', t, BOOLEAN);
defvar('iconify-child-frame', intern('iconify-top-level'));
defvar('frame-internal-parameters', () => list(intern('name'), intern('parent-id'), intern('window-id')));
defvar('initial-window-system', nil);
defvar('window-system', nil);
