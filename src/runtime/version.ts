/** The release of GNU Emacs whose library Eland runs. This file needs no runtime. */
export const EMACS_VERSION = '30.1';
