/** What `--help` and `--version` print. */
import manifest from '../../package.json' with { type: 'json' };
import { EMACS_VERSION } from '../runtime/version.ts';
import { SUBCOMMANDS } from './subcommands.ts';

/** Build tools read the version of Emacs from the first line. */
export const VERSION = `GNU Emacs ${EMACS_VERSION}
Eland ${manifest.version}, a core in JavaScript for GNU Emacs's Lisp library.
Eland is free software under the GNU General Public License, version 3 or later,
and comes with no warranty.
`;

const COMMANDS = Object.entries(SUBCOMMANDS).map(([name, summary]) => `  ${name.padEnd(24)}${summary}`);

export const HELP = `Usage: eland [OPTION-OR-FILENAME]...
       eland COMMAND [ARGUMENT]...

Edits files in the terminal as "emacs -nw" does, or with --batch runs Emacs Lisp.

Commands, each with a --help of its own:
${COMMANDS.join('\n')}

Options that set up the run:
  --batch                 run the actions below without a display, and exit
  --script FILE           the same as --batch -l FILE, for a script with arguments
  -x FILE                 like --script, but without any site files
  -Q, --quick             load no init or site files
  -q, --no-init-file      load no init file
  --init-directory DIR    look for the init file in DIR
  -nw                     use the terminal, which is the default
  --chdir DIR             change to DIR first
  --dump-file FILE        start from the image in FILE
  --primitives FILE       define the primitives of the JavaScript module in FILE
  --help, --version       print this text, or the version, and exit

Actions, which happen in their order:
  -L, --directory DIR     put DIR first on load-path; as :DIR, put it last
  -l, --load FILE         load a Lisp file
  -f, --funcall FUNCTION  call a function without arguments
  --eval FORM             evaluate a Lisp form
  --insert FILE           insert a file into the current buffer
  [+LINE[:COLUMN]] FILE   visit a file
  --kill                  exit at the end

Environment:
  EMACSLOADPATH           the folders of load-path; an empty one means the library
  ELAND_JIT               "off" to interpret everything, "eager" to compile everything
  ELAND_LIBRARY           a folder with Emacs ${EMACS_VERSION}'s lisp/ and etc/
`;
