// Makes a web site of a folder of Org files: node build.js SOURCE OUTPUT
// One Emacs exports them all. It can read SOURCE and nothing else, and each page has a time limit.
import fs from 'node:fs';
import path from 'node:path';
import { createEmacs, LimitError, lisp, LispError } from 'eland';

const [source, output] = process.argv.slice(2).map((name) => path.resolve(name));
if (output === undefined || !fs.statSync(source, { throwIfNoEntry: false })?.isDirectory()) {
  console.error('Usage: node build.js SOURCE OUTPUT, where SOURCE is a folder of Org files');
  process.exit(2);
}

const emacs = await createEmacs({ mounts: { '/site': source }, limits: { timeMs: 60_000, memoryMb: 500 } });
emacs.eval(`
  (require 'ox-html)
  (setq org-html-doctype "html5"
        org-html-htmlize-output-type nil
        org-html-postamble nil
        org-confirm-babel-evaluate nil)

  (defun site-export (file)
    "Return the title and the HTML of the Org FILE."
    (with-temp-buffer
      (insert-file-contents file)
      (setq default-directory (file-name-directory file))
      (org-mode)
      (list (org-get-title) (org-export-as 'html))))`);

/** The plain files under `folder`, without hidden ones and without the output itself. */
function* filesIn(folder) {
  for (const entry of fs.readdirSync(path.join(source, folder), { withFileTypes: true })) {
    const name = path.join(folder, entry.name);
    if (entry.name.startsWith('.') || path.join(source, name) === output) continue;
    if (entry.isDirectory()) yield* filesIn(name);
    else if (entry.isFile()) yield name;
  }
}

function outputFile(name) {
  const file = path.join(output, name);
  fs.mkdirSync(path.dirname(file), { recursive: true });
  return file;
}

const pages = [];
for (const name of [...filesIn('')].sort()) {
  if (!name.endsWith('.org')) {
    fs.copyFileSync(path.join(source, name), outputFile(name));
    continue;
  }
  try {
    const [title, html] = emacs.call('site-export', `/site/${name}`);
    const page = name.replace(/\.org$/, '.html');
    fs.writeFileSync(outputFile(page), html);
    pages.push({ page, title: title ?? path.basename(name, '.org') });
  } catch (error) {
    if (!(error instanceof LispError || error instanceof LimitError)) throw error;
    console.error(`${name}: ${error.message}`);
    process.exitCode = 1;
  }
}

if (!['index.org', 'index.html'].some((name) => fs.existsSync(path.join(source, name)))) {
  const items = pages.map(({ page, title }) => {
    const address = page.split(path.sep).map(encodeURIComponent).join('/');
    return `<li><a href="${address}">${emacs.eval(lisp`(org-html-encode-plain-text ${title})`)}</a></li>\n`;
  });
  const index = `<!DOCTYPE html>\n<meta charset="utf-8">\n<title>Contents</title>\n<ul>\n${items.join('')}</ul>\n`;
  fs.writeFileSync(outputFile('index.html'), index);
}

console.log(`Exported ${pages.length} ${pages.length === 1 ? 'page' : 'pages'} to ${output}`);
emacs.dispose();
