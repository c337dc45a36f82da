import { expect, test } from 'vitest';
import { lisp, run, scratch } from '../storage/run.ts';

test('an image that is built anew has site-load.el and site-init.el, before and after Snarf-documentation', () => {
  const isDocumented = "(and (get 'gcs-done 'variable-documentation) t)";
  const file = scratch({
    'site-load.el': `(defvar site-data (purecopy (list 1 2))) (defvar site-notes (list ${isDocumented}))`,
    'site-init.el': `(push ${isDocumented} site-notes)`,
  });
  expect(run(['dump', '--site', file(), '--output', file('my.image')])).toEqual({ stdout: '', stderr: '', status: 0 });
  const forms = '(list site-notes purify-flag (caught (setcar site-data 0)) emacs-build-number)';
  expect(lisp(forms, { args: ['--dump-file', file('my.image')] })).toBe(
    '((t nil) nil (error "Attempt to modify read-only object" (1 2)) 1)',
  );
});
