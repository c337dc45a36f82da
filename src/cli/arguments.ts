/**
 * The part of Emacs's command line that is settled before Lisp runs. Options that set up the session
 * move to the front, since `startup.el` looks for them only there; the rest keeps its order.
 */

export class UsageError extends Error {}

export interface CommandLine {
  /** What Lisp gets, without the program's name. */
  readonly args: string[];
  /** The options that were taken out, by their long names, each with its value if it has one. */
  readonly settings: ReadonlyMap<string, string>;
  /** The values of `--primitives`, which may be given many times. */
  readonly modules: readonly string[];
}

interface Option {
  readonly long: string;
  readonly spellings: readonly string[];
  readonly takesValue: boolean;
  readonly place: 'taken' | 'front' | 'stays' | 'back';
}

/** Each entry is a long name, with `=` if it takes a value, and then its short spellings. */
function options(place: Option['place'], entries: string[]): Option[] {
  return entries.map((entry) => {
    const [long, ...spellings] = entry.split(' ');
    return { long: long.replace('=', ''), spellings, takesValue: long.endsWith('='), place };
  });
}

const OPTIONS = [
  ...options('taken', [
    '--version -version',
    '--help -help',
    '--chdir= -chdir',
    '--batch -batch',
    '--script= -script',
    '--script-eval= -x',
    '--dump-file= -dump-file',
    '--primitives=',
    '--temacs= -temacs',
    '--no-window-system -nw',
    '--no-windows',
    '--no-site-lisp -nsl',
    '--no-build-details -no-build-details',
    '--no-loadup -nl',
    '--daemon -daemon',
    '--bg-daemon -bg-daemon',
    '--fg-daemon -fg-daemon',
  ]),
  ...options('front', [
    '--quick -Q -quick',
    '--no-init-file -q -no-init-file',
    '--init-directory= -init-directory',
    '--no-x-resources -no-x-resources',
    '--no-site-file -no-site-file',
    '--user= -u -user',
    '--debug-init -debug-init',
    '--basic-display -D -basic-display',
    '--no-blinking-cursor -nbc',
  ]),
  ...options('stays', [
    '--directory= -L -directory',
    '--load= -l -load',
    '--funcall= -f -funcall',
    '--eval= -eval',
    '--execute= -execute',
    '--find-file= -find-file',
    '--visit= -visit',
    '--file= -file',
    '--insert= -insert',
    '--scriptload= -scriptload',
  ]),
  ...options('back', ['--kill -kill']),
];

/** A long option may be cut short as far as it stays the only one with that start. */
function findOption(name: string): Option | undefined {
  const exact = OPTIONS.find((option) => option.long === name || option.spellings.includes(name));
  if (exact !== undefined || !name.startsWith('--')) return exact;
  const candidates = OPTIONS.filter((option) => option.long.startsWith(name) && option.long !== '--script-eval');
  return candidates.length === 1 ? candidates[0] : undefined;
}

export function parseCommandLine(words: readonly string[]): CommandLine {
  const settings = new Map<string, string>();
  const modules: string[] = [];
  const placed = { front: [] as string[], stays: [] as string[], back: [] as string[] };
  for (let at = 0; at < words.length; at++) {
    const word = words[at];
    if (word === '--') {
      placed.back.push(...words.slice(at));
      break;
    }
    const equals = word.startsWith('--') ? word.indexOf('=') : -1;
    const option = findOption(equals < 0 ? word : word.slice(0, equals));
    const group = option?.takesValue === true && equals < 0 ? [word, words[++at]] : [word];
    if (at >= words.length) throw new UsageError(`Option '${word}' requires an argument`);
    if (option?.place === 'taken') settings.set(option.long, equals < 0 ? (group.at(1) ?? '') : word.slice(equals + 1));
    else placed[option?.place ?? 'stays'].push(...group);
    if (option?.long === '--primitives') modules.push(settings.get(option.long) ?? '');
  }
  const script = settings.get('--script');
  const evaluated = settings.get('--script-eval');
  if (script !== undefined) placed.stays.unshift('-scriptload', script);
  if (evaluated !== undefined) {
    placed.front.unshift('-Q');
    placed.stays.unshift('-scripteval', evaluated);
  }
  if (script !== undefined || evaluated !== undefined) settings.set('--batch', '');
  return { args: [...placed.front, ...placed.stays, ...placed.back], settings, modules };
}
