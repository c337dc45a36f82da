// Downloads the library's packages from the machine's own Debian mirror, with private state and no root.
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { EMACS_VERSION, PACKAGES, SetupError } from './packages.js';

const KEYRING = '/usr/share/keyrings/debian-archive-keyring.gpg';
const RELEASE = 'trixie';

function findMirror() {
  // A machine whose lists were never fetched has no release information to select by.
  const ask = (...args) =>
    spawnSync('apt-get', ['indextargets', '--format', '$(REPO_URI)', ...args], { encoding: 'utf8' }).stdout ?? '';
  const mirrors = `${ask('Origin: Debian', 'Label: Debian')}\n${ask('--no-release-info', 'Component: main')}`;
  return mirrors.split('\n').find((mirror) => mirror !== '' && !mirror.includes('security'));
}

export function canUseApt() {
  return fs.existsSync(KEYRING) && findMirror() !== undefined;
}

/** Returns the names of the files, which apt has checked against Debian's signature. */
export function downloadWithApt(folder, report) {
  const at = (name) => path.join(folder, name);
  fs.mkdirSync(at('lists/partial'), { recursive: true });
  fs.mkdirSync(at('cache'));
  fs.writeFileSync(at('status'), '');
  fs.writeFileSync(at('sources.list'), `deb [signed-by=${KEYRING}] ${findMirror()} ${RELEASE} main\n`);
  const settings = Object.entries({
    'Dir::Etc::sourcelist': at('sources.list'),
    'Dir::Etc::sourceparts': '-',
    'Dir::State::lists': at('lists'),
    'Dir::State::status': at('status'),
    'Dir::Cache': at('cache'),
    'Acquire::Languages': 'none',
    'Acquire::Retries': '3',
  }).flatMap(([name, value]) => ['-o', `${name}=${value}`]);

  function apt(...args) {
    const { status, stderr } = spawnSync('apt-get', [...settings, '-qq', ...args], { cwd: folder, encoding: 'utf8' });
    if (status !== 0) throw new SetupError(`"apt-get ${args.join(' ')}" failed: ${stderr.trim()}`);
  }

  report(`Reading the package list of Debian ${RELEASE}`);
  apt('update');
  return PACKAGES.map(({ name }, index) => {
    report(`Downloading ${name} (${index + 1} of ${PACKAGES.length})`);
    apt('download', name);
    const file = fs.readdirSync(folder).find((entry) => entry.startsWith(`${name}_`));
    if (!file?.includes(`${EMACS_VERSION}+`)) throw new SetupError(`The mirror has ${file}, not ${EMACS_VERSION}.`);
    return at(file);
  });
}
