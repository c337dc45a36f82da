// Puts the Lisp library at dist/library: a link to the cache in a checkout, and a copy for a package,
// since npm packs no links.
import fs from 'node:fs';
import path from 'node:path';

/** npm runs `prepare` for an install in the checkout, but also to pack it or to install it from Git. */
function isPacking(root, env) {
  if (env.npm_lifecycle_event !== 'prepare') return false;
  const project = env.npm_config_local_prefix ?? env.INIT_CWD ?? root;
  return ['pack', 'publish'].includes(env.npm_command) || fs.realpathSync(project) !== fs.realpathSync(root);
}

export function placeLibrary(library, root, env = process.env) {
  const place = path.join(root, 'dist/library');
  const temporary = `${place}.${process.pid}.tmp`;
  const isCopy = fs.lstatSync(place, { throwIfNoEntry: false })?.isDirectory() ?? false;
  if (isCopy && fs.realpathSync(library) === fs.realpathSync(place)) return;
  if (isPacking(root, env)) {
    for (const part of ['lisp', 'etc']) {
      const options = { recursive: true, dereference: true, mode: fs.constants.COPYFILE_FICLONE };
      fs.cpSync(path.join(library, part), path.join(temporary, part), options);
    }
    fs.rmSync(place, { recursive: true, force: true });
  } else {
    fs.symlinkSync(library, temporary);
    if (isCopy) fs.rmSync(place, { recursive: true });
  }
  fs.renameSync(temporary, place);
}
