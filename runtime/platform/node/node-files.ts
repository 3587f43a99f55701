import * as fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { attempt, type FileStatus, type FileType } from '../file-system';
import type { HostFiles } from '../platform';

function typeOf(entry: fs.Dirent | fs.BigIntStats): FileType {
  if (entry.isSymbolicLink()) return 'link';
  return entry.isFile() ? 'file' : entry.isDirectory() ? 'directory' : 'other';
}

function statusOf(stats: fs.BigIntStats): FileStatus {
  return {
    type: typeOf(stats),
    size: Number(stats.size),
    device: stats.dev,
    inode: stats.ino,
    modified: stats.mtimeNs,
  };
}

export const nodeFiles: HostFiles = {
  status: (file, followLink) => statusOf((followLink ? fs.statSync : fs.lstatSync)(file, { bigint: true })),
  find(file) {
    const stats = attempt(() => fs.statSync(file, { bigint: true, throwIfNoEntry: false }));
    return stats && statusOf(stats);
  },
  open(file, mode) {
    const { O_RDONLY, O_WRONLY, O_RDWR, O_CREAT, O_EXCL, O_TRUNC } = fs.constants;
    const access = mode.write ? (mode.read ? O_RDWR : O_WRONLY) : O_RDONLY;
    const flags = (mode.create ? O_CREAT : 0) | (mode.exclusive ? O_EXCL : 0) | (mode.truncate ? O_TRUNC : 0);
    const fd = fs.openSync(file, access | flags);
    return {
      read: (bytes, position) => fs.readSync(fd, bytes, 0, bytes.length, position),
      write(bytes, start, end, position) {
        for (let next = start; next < end;) next += fs.writeSync(fd, bytes, next, end - next, position + next - start);
      },
      resize: (size) => fs.ftruncateSync(fd, size),
      status: () => statusOf(fs.fstatSync(fd, { bigint: true })),
      close: () => fs.closeSync(fd),
    };
  },
  list: (folder) =>
    fs.readdirSync(folder, { withFileTypes: true }).map((entry) => ({ name: entry.name, type: typeOf(entry) })),
  isReadable: (file) => attempt(() => (fs.accessSync(file, fs.constants.R_OK), true)) ?? false,
  read: (file) => fs.readFileSync(file),
  readLink: (file) => fs.readlinkSync(file),
  realPath: (file) => fs.realpathSync.native(file),
  create: (file, ...parts) =>
    parts.forEach((part, index) => fs.writeFileSync(file, part, { flag: index ? 'a' : 'wx' })),
  touch: (file) => fs.utimesSync(file, new Date(), new Date()),
  makeDirectory: (folder) => fs.mkdirSync(folder),
  makeDirectories: (folder) => void fs.mkdirSync(folder, { recursive: true }),
  makeScratchFolder: () => fs.mkdtempSync(path.join(os.tmpdir(), 'syclscope-')),
  removeDirectory: (folder) => fs.rmdirSync(folder),
  remove: (file) => fs.unlinkSync(file),
  removeAll: (place) => fs.rmSync(place, { recursive: true, force: true }),
  rename: (from, to) => fs.renameSync(from, to),
};
