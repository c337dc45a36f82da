/** Features: what has been provided. `require` is in `system/load`. */
import { call0 } from '../eval/call.ts';
import { defun } from '../eval/define.ts';
import { recordAutoloadUndo, recordInLoadHistory } from '../eval/definitions.ts';
import { defvar } from '../eval/defvar.ts';
import { checkList, checkSymbol } from '../object/check.ts';
import { Cons, cons } from '../object/cons.ts';
import { equal } from '../object/equality.ts';
import { assq, getProperty, list, listToArray, memq, putProperty } from '../object/list.ts';
import { intern } from '../object/obarray.ts';
import { bare, truth } from '../object/symbol.ts';
import { nil, type Value } from '../object/value.ts';

export const features = defvar('features', () => list(intern('emacs')), { special: false });
const afterLoadAlist = defvar('after-load-alist', nil);

const subfeaturesProperty = intern('subfeatures');

export function hasFeature(feature: Value): boolean {
  return memq(feature, features.value) !== nil;
}

/** Announces a feature of the core. Call it in an `onBoot`. */
export function provideFeature(name: string, subfeatures: Value = nil): void {
  const feature = intern(name);
  if (!hasFeature(feature)) features.value = cons(feature, features.value);
  if (subfeatures !== nil) putProperty(feature, subfeaturesProperty, subfeatures);
}

defun('provide', { min: 1, max: 2 }, (feature: Value, subfeatures: Value = nil) => {
  const symbol = checkSymbol(feature);
  checkList(subfeatures);
  const before = features.value;
  recordAutoloadUndo(() => {
    features.value = before;
  });
  if (!hasFeature(feature)) features.value = cons(bare(feature), before);
  if (subfeatures !== nil) putProperty(symbol, subfeaturesProperty, subfeatures);
  recordInLoadHistory(cons(intern('provide'), bare(feature)));
  const waiting = assq(feature, afterLoadAlist.value);
  if (waiting instanceof Cons) for (const action of listToArray(waiting.cdr)) call0(action);
  return feature;
});

defun('featurep', { min: 1, max: 2 }, (feature, subfeature) => {
  const symbol = checkSymbol(feature);
  if (!hasFeature(feature)) return nil;
  if (subfeature === nil) return truth(true);
  return truth(listToArray(getProperty(symbol, subfeaturesProperty)).some((item) => equal(item, subfeature)));
});
