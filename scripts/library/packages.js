// The Debian packages that hold GNU Emacs's Lisp library. Their data is the same for every system.

export const EMACS_VERSION = '30.1';

/** The hashes pin the revision that is fetched where there is no apt. Of emacs-nox, only etc/DOC is used. */
export const PACKAGES = [
  {
    name: 'emacs-common',
    size: 15791344,
    sha1: '284fcbb846b2536f9e2536722bb75d464b6cb074',
    sha256: '1a20b06410720a432bd6c82a455a919b7083011e02a3c7b46243e65d8582791b',
  },
  {
    name: 'emacs-el',
    size: 19500736,
    sha1: 'f505d6a7845aa85754a063aab6c93226cc3d6eca',
    sha256: '374eb66e5dd66e5b643e9e584ee4d9376df14b1272fc16e7353953bbdf29063b',
  },
  {
    name: 'emacs-nox',
    size: 7262376,
    sha1: '2bc2f023c5291427607b2f3b39fbd7165f848d32',
    sha256: 'fee9e5bc5d4c0da716e3e12eee8e1b063bd24a58a6ca6755be2516b377d50364',
  },
];

/** A failure of the set-up whose message says what to do next. */
export class SetupError extends Error {}
