// Finds GNU Emacs's Lisp library, fetching it into the user's cache the first time.
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { canUseApt, downloadWithApt } from './apt.js';
import { unpackDebianPackage } from './deb.js';
import { EMACS_VERSION, SetupError } from './packages.js';
import { downloadPinned } from './snapshot.js';

export { SetupError };

/** One file from each package: together they show that a folder holds the whole library. */
const LANDMARKS = ['lisp/subr.elc', 'lisp/loadup.el', 'etc/DOC'];

const missingFrom = (folder) => LANDMARKS.find((file) => !fs.existsSync(path.join(folder, file)));

export function cacheFolder(env = process.env) {
  return path.join(env.XDG_CACHE_HOME || path.join(os.homedir(), '.cache'), 'eland');
}

async function download(folder, env, report) {
  if (env.ELAND_LIBRARY_URL || !canUseApt()) return downloadPinned(folder, env.ELAND_LIBRARY_URL, report);
  try {
    return downloadWithApt(folder, report);
  } catch (error) {
    if (!(error instanceof SetupError)) throw error;
    report(error.message);
    return downloadPinned(folder, undefined, report);
  }
}

function isRunning(pid) {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return error.code !== 'ESRCH';
  }
}

/** Removes what set-ups that were interrupted have left. */
function removeLeftovers(cache) {
  for (const name of fs.readdirSync(cache)) {
    const pid = /^unpacking-(\d+)-/.exec(name)?.[1];
    if (pid !== undefined && !isRunning(Number(pid)))
      fs.rmSync(path.join(cache, name), { recursive: true, force: true });
  }
}

/** The library is put together in a private folder and renamed, so the cache has all of it or none. */
async function install(library, fetchPackages, report) {
  const cache = path.dirname(library);
  fs.mkdirSync(cache, { recursive: true });
  removeLeftovers(cache);
  const work = fs.mkdtempSync(path.join(cache, `unpacking-${process.pid}-`));
  try {
    const unpacked = path.join(work, 'library');
    for (const file of await fetchPackages(work)) {
      report(`Unpacking ${path.basename(file)}`);
      await unpackDebianPackage(file, unpacked);
    }
    const missing = missingFrom(unpacked);
    if (missing !== undefined) throw new SetupError(`The packages that were fetched have no ${missing}.`);
    if (missingFrom(library) === undefined) return;
    if (fs.existsSync(library)) fs.renameSync(library, path.join(work, 'damaged'));
    fs.renameSync(unpacked, library);
  } catch (error) {
    // Another set-up may have finished first.
    if (missingFrom(library) !== undefined) throw error;
  } finally {
    fs.rmSync(work, { recursive: true, force: true });
  }
}

/** The folder that holds the library's lisp/ and etc/. */
export async function ensureLibrary({ env = process.env, report = console.error, fetchPackages } = {}) {
  if (env.ELAND_LIBRARY) {
    const missing = missingFrom(env.ELAND_LIBRARY);
    if (missing === undefined) return path.resolve(env.ELAND_LIBRARY);
    throw new SetupError(
      `ELAND_LIBRARY names ${env.ELAND_LIBRARY}, which has no ${missing}. ` +
        `Point it at Emacs ${EMACS_VERSION}'s folder with lisp/ and etc/, or unset it to have the library fetched.`,
    );
  }
  const library = path.join(cacheFolder(env), `library-${EMACS_VERSION}`);
  if (missingFrom(library) === undefined) return library;
  report(`Fetching GNU Emacs ${EMACS_VERSION}'s Lisp library (42 MB) into ${library}`);
  try {
    await install(library, fetchPackages ?? ((folder) => download(folder, env, report)), report);
  } catch (error) {
    if (error.syscall === undefined) throw error;
    throw new SetupError(`${error.message}. Make room there, or set XDG_CACHE_HOME to a folder that can be written.`);
  }
  return library;
}
