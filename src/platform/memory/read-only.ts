/** A view of a volume that refuses every change. */
import { Access } from '../../host/files.ts';
import { fail, type ReadableVolume, type Volume } from './volume.ts';

function refuse(): never {
  return fail('EROFS');
}

export function readOnly(volume: ReadableVolume): Volume {
  return {
    kind: (path) => volume.kind(path),
    status: (path) => volume.status(path),
    list: (path) => volume.list(path),
    readLink: (path) => volume.readLink(path),
    localize: volume.localize,
    refusal: (path, wanted) =>
      volume.refusal(path, wanted & ~Access.write) ?? ((wanted & Access.write) === 0 ? undefined : 'EROFS'),
    open: (path, mode) => (mode === 'read' ? volume.open(path, mode) : refuse()),
    makeDirectory: (path) => (volume.kind(path) === undefined ? refuse() : fail('EEXIST')),
    removeDirectory: refuse,
    remove: refuse,
    rename: refuse,
    link: refuse,
    symbolicLink: refuse,
    setMode: refuse,
    setTimes: refuse,
  };
}
