/** What a face comes to on a text terminal. Styles are shared, so that merging two is one look-up. */
import { carSafe, cdrSafe } from '../../object/cons.ts';
import { intern } from '../../object/obarray.ts';
import { makeString } from '../../object/string.ts';
import { callSafely } from '../safely.ts';
import { tty } from '../terminal/device.ts';

/** Whatever is left out shows through from below. */
export interface Look {
  foreground?: string;
  background?: string;
  bold?: boolean;
  italic?: boolean;
  underline?: boolean;
  inverse?: boolean;
  strikeThrough?: boolean;
  extend?: boolean;
}

const DIRECT_COLORS = 1 << 24;
const styles = new Map<string, Style>();

/** Counts changes of faces and colors, after which styles must be worked out anew. */
export let faceTick = 0;

export function noteFaceChange(): void {
  faceTick++;
}

/** The terminal's number for a color, or `undefined` for its default and for an unknown name. */
export function colorIndex(name: string | undefined): number | undefined {
  if (name === undefined || name.startsWith('unspecified-') || (tty?.colors ?? 0) === 0) return undefined;
  const index = carSafe(cdrSafe(callSafely(intern('tty-color-desc'), makeString(name))));
  return typeof index === 'number' && index >= 0 ? index : undefined;
}

/** `base` is 30 for the foreground and 40 for the background. */
function colorParameters(name: string | undefined, base: number): string {
  const index = colorIndex(name);
  if (index === undefined) return '';
  if (index < 8) return `;${base + index}`;
  if (tty?.colors === DIRECT_COLORS) return `;${base + 8};2;${index >> 16};${(index >> 8) & 0xff};${index & 0xff}`;
  return index < 16 ? `;${base + 52 + index}` : `;${base + 8};5;${index}`;
}

function renditionOf(look: Look): string {
  // The default colors have no numbers, so the only way to exchange them is reverse video.
  const hasSwappedDefaults = look.foreground === 'unspecified-bg' || look.background === 'unspecified-fg';
  const flags = [
    look.bold === true && ';1',
    look.italic === true && ';3',
    look.underline === true && tty?.allowsUnderline === true && ';4',
    (look.inverse === true) !== hasSwappedDefaults && ';7',
    look.strikeThrough === true && ';9',
  ];
  const [foreground, background] = hasSwappedDefaults
    ? [look.background, look.foreground]
    : [look.foreground, look.background];
  return flags.filter(Boolean).join('') + colorParameters(foreground, 30) + colorParameters(background, 40);
}

export class Style {
  readonly look: Readonly<Look>;
  private readonly merged = new Map<Style, Style>();
  private parameters = '';
  private parametersTick = -1;

  constructor(look: Look) {
    this.look = look;
  }

  /** The SGR parameters, each after a semicolon. */
  get rendition(): string {
    if (this.parametersTick !== faceTick) {
      this.parameters = renditionOf(this.look);
      this.parametersTick = faceTick;
    }
    return this.parameters;
  }

  over(base: Style): Style {
    let style = this.merged.get(base);
    if (style === undefined) this.merged.set(base, (style = styleOf({ ...base.look, ...this.look })));
    return style;
  }
}

export function styleOf(look: Look): Style {
  const { foreground, background, bold, italic, underline, inverse, strikeThrough, extend } = look;
  const key = [foreground, background, bold, italic, underline, inverse, strikeThrough, extend].join('\n');
  let style = styles.get(key);
  if (style === undefined) styles.set(key, (style = new Style(look)));
  return style;
}
